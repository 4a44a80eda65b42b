"""docs/updating.md, followed as it is written, on the two editions that it fetches."""

import shutil
import subprocess
import sys

from docs import follow


def test_the_walk_through_works(checkout, texts, tmp_path):
    shutil.copy(texts / "proposals/282-STANDARD-before.md", tmp_path / "old.md")
    shutil.copy(texts / "proposals/282-STANDARD.md", tmp_path / "new.md")
    command = [sys.executable, follow.__file__, checkout / "docs/updating.md"]
    result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert result.returncode == 0, result.stdout + result.stderr
    assert (tmp_path / "site/index.html").is_file()
