"""Hold each graph in a folder to its manifest, and run `make verify` with three of them added."""

import csv
import json
import shlex
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import trispec

VERIFIED_ON = ("facebook_combined.txt", "CA-GrQc.txt", "Email-Enron.txt")


def main(folder: Path) -> int:
    with (folder / "manifest.tsv").open(encoding="utf-8") as manifest:
        rows = csv.DictReader(manifest, delimiter="\t")
        expected = {row["file"]: (int(row["m"]), int(row["triangles"])) for row in rows}
    counts = ((name, trispec.count(folder / name)) for name in expected)
    seen = [("count", name, (found.m, found.estimate)) for name, found in counts]
    with TemporaryDirectory() as scratch:
        report = Path(scratch) / "report.json"
        arguments = [f"--graph={folder / name}" for name in VERIFIED_ON]
        arguments += [f"--json={report}", f"--html={report.with_suffix('.html')}"]
        if code := subprocess.call(["make", "verify", f"ARGS={shlex.join(arguments)}"]):
            return code
        graphs = json.loads(report.read_text())["graphs"]
    for name, graph in zip(VERIFIED_ON, graphs, strict=True):
        seen.append(("verify", name, (graph["m"], graph["triangles"])))
    for command, name, found in seen:
        print(f"{command} {name}: (m, T) = {found}, and the manifest has {expected[name]}")
    return int(any(found != expected[name] for _, name, found in seen))


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])))
