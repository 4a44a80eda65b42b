"""Proposals are read only on request, and are marked as not adopted wherever they appear."""

import json
import shutil

import pytest

from gen.resolve.support import BASE, head, write
from openpmd_gen.cli.main import main
from openpmd_gen.model.problems import SchemaError
from openpmd_gen.resolve import load_model

NEW = (
    head("Idea")
    + """\
status: proposed
unchecked: [The idea is a good one.]
nodes: {Series: {attributes: {idea: {type: string, scope: optional, doc: An idea.}}}}
"""
)
CHANGE = """\
standard: 1.0.0
amends: true
nodes: {Series: {attributes: {labels: null, count: {scope: optional}}}}
"""


@pytest.fixture(autouse=True)
def project(checkout, tmp_path, monkeypatch):
    write(tmp_path / "schemas", base=BASE)
    write(tmp_path / "schemas" / "proposals", idea=NEW, change=CHANGE)
    shutil.copy(checkout / "schemas" / "meta.schema.json", tmp_path / "schemas")
    (tmp_path / "templates").symlink_to(checkout / "templates")
    monkeypatch.chdir(tmp_path)


def test_a_proposal_is_left_out_unless_it_is_named():
    (plain,) = load_model().standards
    assert (plain.extensions, plain.base.is_proposed) == ((), False)
    (standard,) = load_model(proposals=["idea"]).standards
    assert [(s.name, s.proposals) for s in standard.schemas] == [
        ("openPMD", ()),
        ("Idea", ("idea",)),
    ]


def test_an_amendment_patches_its_own_version():
    base = load_model(proposals=["change"]).standards[0].base
    scopes = {name: entry.scope for name, entry in base.root.attributes.items()}
    assert scopes == {"mode": "required", "count": "optional"}
    assert (base.title, base.status, base.proposals) == ("A small base", "released", ("change",))


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("1.0.0", "3.0.0", "there is no openPMD 3.0.0 to amend"),
        ("labels", "lables", 'Did you mean "labels"'),
        ("amends", "extends: 1.0.0\namends", 'cannot have "extends"'),
    ],
)
def test_a_faulty_amendment_is_blamed(tmp_path, old, new, cause):
    with pytest.raises(SchemaError, match=f"mine.yaml.*{cause}"):
        load_model([write(tmp_path / "own", mine=CHANGE.replace(old, new))])


def test_a_folder_of_a_user_may_be_called_proposals(tmp_path):
    write(tmp_path / "own" / "proposals", mine=head())
    assert [e.name for e in load_model([tmp_path / "own"]).standards[0].extensions] == ["Mine"]


def test_an_unknown_proposal_gets_a_suggestion(capsys):
    assert main(["export", "--proposal", "ideas"]) == 2
    assert 'there is no proposal "ideas". Did you mean "idea"?' in capsys.readouterr().err


@pytest.mark.parametrize("sides", [(), ("1.0.0", "1.0.0"), ("1.0", "change")])
def test_diff_shows_what_a_proposal_changes(capsys, sides):
    assert main(["diff", *sides, "--proposal", "change"]) == 1
    out = capsys.readouterr().out
    assert out.startswith("openPMD 1.0.0 to openPMD 1.0.0 (proposed, not adopted)")
    assert "scope was required, and is now optional" in out


def test_the_outputs_say_that_it_is_not_adopted(tmp_path, capsys):
    assert main(["export", "--proposal", "idea"]) == 0
    (idea,) = json.loads(capsys.readouterr().out)["standards"][0]["extensions"]
    assert (idea["status"], idea["proposals"]) == ("proposed", ["idea"])
    assert main(["generate", "--proposal", "idea", "--out", "out"]) == 0
    page = (tmp_path / "out/docs/v1_0/idea.md").read_text()
    assert "not adopted" in page
    assert "The idea is a good one." in page
    assert "has not adopted" in (tmp_path / "out/python/openpmd_schema/v1_0/idea.py").read_text()
