import shutil
import subprocess
import sys
import zipfile

from support import ROOT

FOLDERS = {"harness": "trispec"} | {
    name: f"trispec/{name}" for name in ("spec", "impl", "oracles", "proofs")
}


def test_a_wheel_built_from_the_sdist_holds_every_source_file(tmp_path):
    for folder in FOLDERS:
        shutil.copytree(
            ROOT / folder, tmp_path / folder, ignore=shutil.ignore_patterns("__pycache__")
        )
    for name in ("pyproject.toml", "README.md"):
        shutil.copy(ROOT / name, tmp_path)
    subprocess.run(
        [sys.executable, "-m", "build", "--no-isolation"],
        cwd=tmp_path,
        check=True,
        capture_output=True,
    )
    [wheel] = (tmp_path / "dist").glob("*.whl")
    with zipfile.ZipFile(wheel) as archive:
        shipped = {name for name in archive.namelist() if ".dist-info/" not in name}
    sources = {
        f"{package}/{path.relative_to(ROOT / folder).as_posix()}"
        for folder, package in FOLDERS.items()
        for pattern in ("*.py", "templates/*")
        for path in (ROOT / folder).rglob(pattern)
    }
    assert shipped == sources | {"trispec/py.typed"}
