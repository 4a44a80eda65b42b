import os
import shutil
import subprocess
import sys

import pytest

SKIPS = {
    "none": "import pytest\n@pytest.mark.xfail\ndef test_b(): assert False",
    "test": "import pytest\ndef test_b(): pytest.skip('absent')",
    "module": "import pytest\npytest.importorskip('absent_module')",
    "data": "def test_b(corpus): pass",
    "declared": "def test_b(corpus): pass",
}


@pytest.mark.parametrize("kind", SKIPS)
def test_forbidden_skips_fail_the_run(checkout, tmp_path, kind):
    shutil.copy(checkout / "tests/conftest.py", tmp_path)
    (tmp_path / "test_a.py").write_text("def test_a(): pass")
    (tmp_path / "test_b.py").write_text(SKIPS[kind])
    environment = os.environ | {
        "OPENPMD_FORBID_SKIPS": "1",
        "OPENPMD_TEST_DATA": "absent" if kind == "data" else "none",
        "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1",
        "PYTHONPATH": str(checkout / "tests"),
    }
    command = [sys.executable, "-m", "pytest", "-p", "xdist.plugin", "-n", "1"]
    run = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
    assert "1 passed" in run.stdout
    assert run.returncode == ("but 1 skipped" in run.stdout) == (kind not in ("none", "declared"))


@pytest.mark.skipif(not shutil.which("make"), reason="needs make")
def test_make_explains_an_unfit_python(checkout, tmp_path):
    command = ["make", "PYTHON=false", f"VENV={tmp_path / 'venv'}"]
    run = subprocess.run(command, cwd=checkout, capture_output=True, text=True)
    assert run.returncode != 0
    assert "Python 3.11 or newer is needed" in run.stderr
    assert not (tmp_path / "venv").exists()
