"""The examples of the README and the manual work, and print what the pages say."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

from docs import follow

ROOT = Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
TESTED_WITH_THEIR_COMMAND = {"updating.md"}


def has_examples(page):
    blocks = follow.BLOCK.finditer(page.read_text(encoding="utf-8"))
    return any(block["language"] in follow.RUNNABLE and not block["skip"] for block in blocks)


def followed(page, folder):
    command = [sys.executable, follow.__file__, page]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True)


@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if has_examples(page) and page.name not in TESTED_WITH_THEIR_COMMAND],
    ids=lambda page: page.name,
)
def test_a_page_can_be_followed_in_an_empty_folder(page, tmp_path):
    result = followed(page, tmp_path)
    assert result.returncode == 0, result.stdout + result.stderr


@pytest.mark.parametrize(
    "block", ["python\n1 / 0", "pycon\n>>> 1\n2", "console\n$ false", "console\n$ echo a\nb"]
)
def test_a_wrong_example_is_noticed(block, tmp_path):
    (tmp_path / "page.md").write_text(f"```{block}\n```\n")
    assert followed("page.md", tmp_path).returncode == 1


def test_the_index_of_the_manual_lists_every_page():
    index, front = ROOT / "docs/README.md", ROOT / "docs/front-page.md"
    rows = re.findall(r"(?m)^(?:\||-) \[.+?\]\((.+?)\)", index.read_text(encoding="utf-8"))
    assert sorted([index, front, *(index.parent / row for row in rows)]) == PAGES[1:]
