import json
import shlex

import pytest

from gen.resolve.support import BASE, blocks, head, write
from openpmd_gen.cli.main import main

ENTRY = "nodes: {Series: {attributes: {a: {type: string, scope: %s, doc: %s}}}}"


def mine(version, scope="optional", doc="D.", status="released"):
    return f"{head('Mine', version)}status: {status}\n{ENTRY % (scope, doc)}"


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        status = main(["diff", *arguments])
        out, err = capsys.readouterr()
        return status, out or err

    return run


@pytest.fixture
def folders(run, tmp_path):
    def folders(old, new, *options):
        write(tmp_path / "old", base=BASE, **old)
        write(tmp_path / "new", base=BASE, **new)
        return run("./old", "./new", *options)

    return folders


@pytest.mark.parametrize(
    ("old", "new", "verdict"),
    [
        (mine("1.0.0"), mine("1.1.0", "required"), "1.1.0 is too small, and should be 2.0.0"),
        (mine("1.0.0"), mine("2.0.0", "required"), "major version, and 2.0.0 is enough"),
        (mine("1.0.0"), mine("1.0.1", "recommended"), "1.0.1 is too small, and should be 1.1.0"),
        (mine("1.0.0"), mine("1.0.1", doc="E."), "a new revision, and 1.0.1 is enough"),
        (mine("1.0.0"), mine("1.0.0", doc="E."), "1.0.0 is too small, and should be 1.0.1"),
        (mine("1.0.0", status="draft"), mine("1.0.0", "required"), "a draft may change"),
        (mine("2.0.0"), mine("1.0.0", "required"), "As an update, this would demand a new major"),
    ],
)
def test_the_declared_version_is_judged(folders, old, new, verdict):
    status, text = folders({"mine": old}, {"mine": new})
    assert status == 1
    assert verdict in text.splitlines()[-1]


def test_equal_folders_have_no_differences(folders):
    assert folders({"a": mine("1.0.0")}, {"b": mine("1.0.0")}) == (0, "No differences.\n")


def test_schemas_come_and_go(folders):
    text = folders({"a": head("Gone")}, {"a": head("Fresh")}, "--format", "json")[1]
    found = [(d["old"], d["new"], d["demanded"]) for d in json.loads(text)["differences"]]
    assert found == [
        (None, {"name": "Fresh", "version": "1.0.0"}, "minor"),
        ({"name": "Gone", "version": "1.0.0"}, None, "major"),
    ]


def test_a_new_version_is_compared_with_the_one_before(folders):
    patch = "standard: 1.1.0\nextends: 1.0.0\n" + ENTRY % ("optional", "D.")
    text = folders({"a": head()}, {"a": head(), "next": patch})[1]
    assert text.startswith("openPMD 1.0.0 to openPMD 1.1.0\n\nSeries.a  (new/next.yaml:3:31)")
    assert "Mine" not in text


def test_a_standard_cannot_be_replaced_by_the_next(run, tmp_path):
    write(tmp_path / "old", base=BASE)
    write(tmp_path / "new", base=BASE.replace("1.0.0", "1.1.0"))
    assert "the schema is gone  [breaks files, python]" in run("old/", "new/")[1]


def test_an_extension_that_leaves_a_standard_breaks_its_files(folders):
    both = {"next": "standard: 1.1.0\nextends: 1.0.0"}
    text = folders({**both, "a": head()}, {**both, "a": head() + "standards: [1.1.0]"})[1]
    assert "it no longer applies to openPMD 1.0.0  [breaks files, python]" in text


def test_text_from_a_schema_stays_text(folders):
    rule = (
        r'nodes: {Series: {rules: {r: {check: count > 0, severity: error, doc: "a|b <i> \e[0m"}}}}'
    )
    old, new = {"a": head()}, {"a": head() + rule}
    assert r"a|b <i> \x1b[0m" in folders(old, new)[1]
    row = folders(old, new, "--format", "markdown")[1].splitlines()[-1]
    assert row.startswith("| rule series.r | ")
    assert r"a\|b \<i\>" in row
    assert row.endswith(" | existing files | major |")


def test_a_lone_extension_is_put_on_the_real_standard(run, tmp_path):
    write(tmp_path, old=mine("0.1.0"))
    write(tmp_path / "next", new=mine("0.2.0", "required"))
    for arguments in (("old.yaml", "next"), ("Mine", "next/", "--schema", "old.yaml")):
        status, text = run(*arguments)
        assert (status, text.splitlines()[0]) == (1, "Mine 0.1.0 to Mine 0.2.0")


def test_bad_input_cannot_pass_for_a_difference(run, tmp_path):
    write(tmp_path, bad=head() + "nodez: {}")
    assert run("1.1.0", "EDPIC") == (
        2,
        'openpmd-gen: there is no schema "EDPIC". Did you mean "ED-PIC"?\n',
    )
    assert run("no/such", "1.1.0") == (2, "openpmd-gen: no/such: there is no such file or folder\n")
    status, text = run("bad.yaml", "bad.yaml")
    assert (status, text[:12]) == (2, "bad.yaml:5:1")


def test_the_manual(run, tmp_path, checkout, folders):
    page = checkout / "docs" / "diff.md"
    write(tmp_path, **dict(zip(("probes", "probes-next"), blocks(page, "yaml"), strict=True)))
    (session,) = blocks(page, "console")
    command, _, output = session.partition("\n")
    assert run(*shlex.split(command)[3:]) == (1, output)

    data = json.loads(
        folders({"a": mine("1.0.0")}, {"a": mine("1.1.0", doc="E.")}, "--format=json")[1]
    )
    difference = data["differences"][0]
    for key in (*data, *difference, *difference["changes"][0]):
        assert f"`{key}`" in page.read_text()


def test_a_file_that_amends_the_standard_is_compared_with_it(run, tmp_path):
    (tmp_path / "more.yaml").write_text(
        f"standard: 2.0.0\namends: true\n{ENTRY % ('optional', 'D.')}"
    )
    status, output = run("2.0.0", "more.yaml")
    assert (status, "1 change, breaking nobody" in output) == (1, True)
