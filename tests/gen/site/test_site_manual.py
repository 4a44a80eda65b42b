"""Small sites: the manual, broken links, and the output folder."""

import shutil
import sys

import pytest

from gen.targets.docs.support import Document
from openpmd_gen.cli.main import main

pytest.importorskip("zensical")

GUIDE = """\
# Guide to `a<b>` & {more}

Text
- a list without a blank line
  - indented by two

| a | b |
|---|---|
| `x \\| y` | [entry](../generated/docs/v1_0/base.md#Mesh.geometry) |

## A -\\_b\\_- c

[odd](#a--_b_--c)

## What's *new*?

[here](#whats-new), [home](index.md), [all](../generated/docs/), [file](../pyproject.toml)
<img src="a%20b.png"> `[no link](nowhere.md)`

```python
print("[no link](nowhere.md)")
```

It costs $`a^2`$, and `b` is $3.
"""


@pytest.fixture
def project(checkout, tmp_path, monkeypatch):
    """A checkout with one version of the standard, and a manual of three pages."""
    shutil.copytree(checkout / "schemas/base/1.0", tmp_path / "schemas/base/1.0")
    shutil.copy(checkout / "schemas/meta.schema.json", tmp_path / "schemas")
    shutil.copytree(checkout / "templates", tmp_path / "templates")
    (tmp_path / "pyproject.toml").touch()
    (tmp_path / "docs").mkdir()
    (tmp_path / "docs/index.md").write_text("# Start\n\n[guide](guide.md#whats-new)\n")
    (tmp_path / "docs/guide.md").write_text(GUIDE)
    (tmp_path / "docs/appendix.md").write_text("No heading.\n")
    (tmp_path / "docs/a b.png").write_bytes(b"\x89PNG\xff")
    monkeypatch.chdir(tmp_path)
    return tmp_path


def contents(folder):
    return {file: file.read_bytes() for file in folder.rglob("*") if file.is_file()}


def test_the_manual_reads_as_on_github(project, capsys):
    assert main(["site"]) == 0
    assert "without a link: pyproject.toml" in capsys.readouterr().out
    html = (project / "site/manual/guide.html").read_text()
    page = Document(html)
    assert {("li", "indented by two"), ("code", "x | y"), ("code", "a<b>")} <= set(page.texts)
    assert ("code", 'print("[no link](nowhere.md)")') in page.texts
    assert "b" not in page.tags
    assert ("p", "It costs a2, and b is $3.") in page.texts
    assert "msup" in page.tags
    assert {"../v1_0/base.html#Mesh.geometry", "../index.html"} <= set(page.links)
    assert (project / "site/manual/a b.png").read_bytes() == b"\x89PNG\xff"
    links = Document((project / "site/index.html").read_text()).links
    order = dict.fromkeys(link.rpartition("/")[2] for link in links if "manual/" in link)
    assert list(order) == ["index.html", "guide.html", "appendix.html"]


def test_a_site_is_replaced_whole_or_not_at_all(project, capsys):
    site = project / "site"
    (site / ".git").mkdir(parents=True)
    (site / "CNAME").write_text("example.org")
    assert main(["site"]) == 0
    (site / "manual/mine.txt").write_text("kept")
    before = contents(site)

    links = ["gone.md", "guide.md#gone", "#gone", "../gone.py", "../generated/docs/v9_9/base.md"]
    text = " ".join(f"[x]({link})" for link in links)
    (project / "docs/appendix.md").write_text(f"{text} ![x](https://example.org/a.png)")
    assert main(["site"]) == 2
    error = capsys.readouterr().err
    assert "6 broken links" in error
    assert "docs/appendix.md: gone.md leads to no file" in error
    assert "docs/appendix.md: guide.html#gone leads to no anchor" in error
    assert "a.png would be loaded from the network" in error
    assert contents(site) == before

    (project / "docs/appendix.md").unlink()
    assert main(["site"]) == 0
    assert before.keys() - contents(site).keys() == {site / "manual/appendix.html"}


@pytest.mark.parametrize("out", ["docs", ".", "pyproject.toml"])
def test_a_folder_that_is_not_ours_is_left_alone(project, capsys, out):
    before = contents(project)
    assert main(["site", "--out", out]) == 2
    assert out in capsys.readouterr().err
    assert contents(project) == before


def test_faulty_settings_are_reported(project, capsys):
    (project / "templates/site/config.yml.j2").write_text("nav: [")
    assert main(["site"]) == 2
    assert "Zensical failed" in capsys.readouterr().err
    assert not (project / "site").exists()


def test_without_the_extra(project, capsys, monkeypatch):
    monkeypatch.setitem(sys.modules, "zensical", None)
    assert main(["site"]) == 2
    assert "the extra [site]" in capsys.readouterr().err
