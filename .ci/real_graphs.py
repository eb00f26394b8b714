"""Run `make verify` with the real graphs added, and hold their m and T to the folder's manifest."""

import csv
import json
import shlex
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

NAMES = ("facebook_combined.txt", "CA-GrQc.txt", "Email-Enron.txt")


def main(folder: Path) -> int:
    with TemporaryDirectory() as scratch:
        report = Path(scratch) / "report.json"
        arguments = [*(f"--graph={folder / name}" for name in NAMES), f"--json={report}"]
        if code := subprocess.call(["make", "verify", f"ARGS={shlex.join(arguments)}"]):
            return code
        workloads = json.loads(report.read_text())["workloads"]
    seen = {each["name"]: (each["m"], each["triangles"]) for each in workloads}
    with (folder / "manifest.tsv").open(encoding="utf-8") as manifest:
        rows = {row["file"]: row for row in csv.DictReader(manifest, delimiter="\t")}
    wrong = 0
    for name in NAMES:
        expected = int(rows[name]["m"]), int(rows[name]["triangles"])
        print(f"{name}: (m, T) = {seen[f'file:{name}']}, and the manifest has {expected}")
        wrong += seen[f"file:{name}"] != expected
    return 1 if wrong else 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])))
