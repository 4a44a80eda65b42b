"""The proposals in one package."""

import subprocess
import sys

from packages import SCHEMAS, build_package


def test_the_package_passes_the_linter_and_the_type_checker(checkout, tmp_path):
    names = sorted(path.stem for path in (SCHEMAS / "proposals").iterdir())
    names.remove("species_type_next")  # It needs the adopted extensions, which take long to check.
    build_package(tmp_path, "all_proposals", proposals=names)
    newest = tmp_path / "python" / "all_proposals" / "v2_0"
    for tool in (["ruff", "check", "--no-cache", "--config", "pyproject.toml"], ["mypy"]):
        command = [sys.executable, "-m", *tool, newest]
        result = subprocess.run(command, cwd=checkout, capture_output=True, text=True)
        assert result.returncode == 0, result.stdout
