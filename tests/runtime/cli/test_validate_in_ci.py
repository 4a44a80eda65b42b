"""What a code's CI needs of `validate`: a true verdict, baselines, settings and report formats."""

import json
import os
import pickle
import re
import shutil
from pathlib import Path
from xml.etree import ElementTree

import pytest

import openpmd_schema as pmd
import samples
from samples import edited, put, run

HOSTILE = '</failure><img src=x onerror="a()">&\x01\n::error::%0A$x$\ufffe'


@pytest.fixture(autouse=True)
def project(tmp_path, monkeypatch):
    (tmp_path / ".git").mkdir()
    monkeypatch.chdir(tmp_path)


def spoilt(name="a.h5", numbers=(10, 20), geometry="Cartesian", **on_rho):
    """One error on each of three meshes, and one warning."""
    with edited(name, numbers=numbers) as file:
        put(file, author=None)
        for number in numbers:
            for mesh in file[f"data/{number}/meshes"].values():
                put(mesh, geometry=geometry)
            put(file[f"data/{number}/meshes/rho"], **on_rho)
    return name


def paths_left(*options):
    _, text, _ = run("validate", spoilt(), "--format", "json", *options)
    return [(f["path"], f["count"]) for f in json.loads(text)["findings"]]


def test_a_report_is_true_only_if_it_is_ok():
    good = pmd.validate(samples.write("good.h5"))
    assert good
    assert good.raise_for_errors() is None
    assert pmd.validate(spoilt(), ignore="mesh")
    assert not pmd.validate("a.h5")
    with pytest.raises(pmd.ValidationError, match=r"mesh\.geometry\.value") as caught:
        pmd.validate("a.h5").raise_for_errors()
    assert len(caught.value.findings) == 3
    assert not re.search("author|not written", str(caught.value))
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)
    with pytest.raises(pmd.ValidationError, match="author"):
        pmd.validate("a.h5", ignore="mesh", strict=True).raise_for_errors()


def test_a_refused_file_raises_even_if_its_finding_is_ignored():
    Path("empty.h5").touch()
    with pytest.raises(pmd.ValidationError, match=r"empty\.h5: this could not be judged"):
        pmd.validate("empty.h5", ignore="*").raise_for_errors()


def test_one_rule_is_one_entry_that_hides_no_other_message():
    status, text, _ = run("validate", spoilt(numbers=[10], geometry="round", gridUnitSI=None))
    assert status == 1
    assert text.splitlines()[1:4] == [
        "error  mesh.geometry.value  /data/10/meshes/E",
        '       geometry is "round"; allowed: cartesian, thetaMode, other.',
        "       The same at .../B, .../rho.",
    ]
    assert text.endswith("lists every finding.\n4 errors and 1 warning in 1 file\n")
    assert run("validate", "a.h5", "--verbose")[1].count("mesh.geometry.value") == 3
    with edited("b.h5") as file:
        put(file["data/10/meshes/E"], geometry="round")
        put(file["data/10/meshes/B"], geometry="square")
    assert 'At /data/10/meshes/B: geometry is "square"' in str(pmd.validate("b.h5"))


def test_the_json_report_says_what_was_judged_and_how():
    data = pmd.validate(spoilt()).as_dict()
    assert data["files"] == [{"file": "a.h5", "standard": "1.1.0", "extensions": ["ED-PIC"]}]
    assert (data["standard"], data["ok"]) == ("1.1.0", False)
    assert f"{data['tool']} {data['version']}\n" == run("--version")[1]
    mixed = pmd.validate(["a.h5", samples.write("b.h5", version="2.0.0")], jobs=2).as_dict()
    assert [file["standard"] for file in mixed["files"]] == ["1.1.0", "2.0.0"]
    assert mixed["standard"] is None


@pytest.mark.parametrize(
    ("pattern", "left"),
    [
        ("mesh.geometry, series.author", []),
        ("*.value,*author*", []),
        ("series,mesh.*.value:/data/%T/meshes/E,mesh:*/rho", [("/data/10/meshes/B", 2)]),
        ("series,/data/*/meshes/B/,/data/10,mesh:*/r", [("/data/20/meshes/E", 1), ("rho", 1)]),
        ("series,mesh:/data/1,*:*/E,*:*/B", [("/data/10/meshes/rho", 2)]),
    ],
)
def test_ignore_by_commas_stars_and_paths(pattern, left):
    expected = [(p if p[0] == "/" else f"/data/20/meshes/{p}", n) for p, n in left]
    assert paths_left("--ignore", pattern) == expected


@pytest.mark.parametrize(
    ("pattern", "words"),
    [("mesh,nothing", "'nothing'"), ("*.nothing", "no rule matches"), ("mesh:E", "'mesh:*/E'")],
)
def test_a_pattern_that_cannot_match_is_refused(pattern, words):
    status, _, error = run("validate", spoilt(), "--ignore", pattern)
    assert (status, words in error) == (2, True)


def test_a_baseline_outlives_names_numbers_and_values_but_not_a_new_fault():
    status, text, _ = run("validate", spoilt(), "--write-baseline", "known.json", "--strict")
    assert (status, text.endswith("besides 4 findings in the baseline\n")) == (0, True)
    spoilt("b.h5", numbers=(7, 8, 9), geometry="round")
    report = pmd.validate("b.h5", baseline="known.json", strict=True)
    assert (report.ok, len(report.known)) == (True, 4)
    assert run("validate", ".", "--baseline", "known.json")[0] == 0
    spoilt("b.h5", gridUnitSI=None)
    (new,) = pmd.validate("b.h5", baseline=Path("known.json")).findings
    assert new.rule == "mesh.gridUnitSI.missing"


def test_a_second_fault_of_a_known_rule_at_a_known_place_is_new():
    with edited("a.h5") as file:
        put(file, Comment="x")
    pmd.validate("a.h5", write_baseline="known.json")
    with edited("a.h5") as file:
        put(file, Comment="x", Machine="y")
    (new,) = pmd.validate("a.h5", baseline="known.json").findings
    assert "Machine" in new.message


def test_an_unreadable_file_is_never_known():
    pattern = samples.write_series(Path("run"))
    Path("run/data100.h5").write_bytes(b"broken")
    assert run("validate", pattern, "--write-baseline", "known.json")[0] == 1
    assert run("validate", pattern, "--baseline", "known.json")[0] == 1
    before = Path("known.json").read_text()
    assert run("validate", spoilt(), "absent.h5", "--write-baseline", "known.json")[0] == 2
    assert Path("known.json").read_text() == before


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (None, "cannot be read"),
        (b"{", "not JSON"),
        (b"\x89HDF\xff", "not JSON"),
        (b"[" * 100_000, "not JSON"),
        (b"[]", 'no list called "findings"'),
        (b'{"findings": [{"rule": 1}]}', 'finding 1 has no text called "rule"'),
        (b'{"baseline": 2, "findings": []}', "format 2"),
    ],
    ids=range(7),
)
def test_a_bad_baseline_is_named_with_its_cause(content, words):
    if content:
        Path("known.json").write_bytes(content)
    status, text, error = run("validate", spoilt(), "--baseline", "known.json")
    assert (status, text) == (2, "")
    assert "known.json: " in error
    assert words in error


def test_a_baseline_replaces_nothing_else():
    before = Path(spoilt()).read_bytes()
    for target, words in ("a.h5", "not replaced"), (".git", "not replaced"), ("no/b", "written"):
        status, _, error = run("validate", "a.h5", "--write-baseline", target)
        assert (status, f"{target}: " in error, words in error) == (2, True, True)
    assert Path("a.h5").read_bytes() == before


def test_settings_come_from_the_nearest_pyproject(tmp_path, monkeypatch):
    pmd.validate(spoilt(), ignore="series", write_baseline="known.json")
    settings = '[tool.openpmd-schema]\nstrict = true\nbaseline = "known.json"\nformat = "json"\n'
    Path("pyproject.toml").write_text(settings)
    (tmp_path / "build").mkdir()
    monkeypatch.chdir("build")
    Path("pyproject.toml").write_text("[broken, and not ours")
    status, text, _ = run("validate", "../a.h5")
    assert (status, json.loads(text)["known"]) == (1, 3)
    assert run("validate", "../a.h5", "--no-strict")[0] == 0
    assert run("validate", "../a.h5", "--no-config")[1].endswith("and 1 warning in 1 file\n")
    assert len(pmd.validate("../a.h5").findings) == 4
    assert len(pmd.validate("../a.h5", config="../pyproject.toml").findings) == 1


def test_patterns_of_the_command_add_to_those_of_the_settings():
    Path("pyproject.toml").write_text('[tool.openpmd-schema]\nignore = ["mesh"]\n')
    assert (paths_left(), paths_left("--ignore", "series")) == ([("/", 1)], [])


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("strict = ", "not valid TOML"),
        ("strikt = true", 'Did you mean "strict"?'),
        ('strict = "yes"', "give true or false"),
        ("standard = 1.1", "give text in quotes"),
        ('standard = "7.0"', "no version '7.0'"),
        ("jobs = true", "give 1 or more"),
        ("ignore = [1]", "give a list of texts"),
        ('ignore = "nothing"', "no rule starts with"),
        ('extension = ["EDPIC"]', 'Did you mean "ED-PIC"?'),
        ('format = "xml"', "give one of text, json"),
        ("[tool.openpmd_schema]", "must be called"),
    ],
)
def test_a_bad_setting_is_named_with_its_cause(line, words):
    Path("pyproject.toml").write_text(f"[tool.openpmd-schema]\n{line}\n")
    status, text, error = run("validate", "a.h5")
    assert (status, text) == (2, "")
    assert "pyproject.toml: " in error
    assert words in error


@pytest.mark.parametrize(("options", "failures"), [([], 3), (["--strict"], 5)])
def test_junit(options, failures):
    name = spoilt("a&<é.h5", geometry=HOSTILE, comment="é")
    status, text, _ = run("validate", name, "--format", "junit", *options)
    (suite,) = ElementTree.fromstring(text)
    assert (status, suite.get("tests"), suite.get("failures")) == (1, "5", str(failures))
    assert len(suite.findall("*/failure")) == failures
    assert suite[0].get("classname") == name
    assert '</failure><img src=x onerror="a()">&\\x01\\n' in suite[0][0].get("message")


def test_junit_without_a_finding_and_without_a_file():
    for path, errors in (samples.write("a.h5"), "0"), ("absent.h5", "1"):
        root = ElementTree.fromstring(run("validate", path, "--format", "junit")[1])
        assert (root.get("errors"), root.get("tests") != "0") == (errors, True)


def test_github():
    name = spoilt("a,b:c.h5", geometry=HOSTILE)
    error, warning, summary = run("validate", name, "--format", "github")[1].splitlines()
    assert error.startswith("::error file=a%2Cb%3Ac.h5,title=mesh.geometry.value::a,b:c.h5: /data")
    assert "\\n::error::%250A" in error
    assert warning.startswith("::warning file=")
    assert summary == "3 errors and 1 warning in 1 file"


def test_html_in_a_browser():
    if not (chromium := shutil.which("chromium")):
        pytest.skip("needs chromium")
    driver = pytest.importorskip("playwright.sync_api")
    report = pmd.validate(spoilt("<b>.h5", geometry=HOSTILE))
    with driver.sync_playwright() as playwright:
        arguments = ["--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND"]
        page = playwright.chromium.launch(
            executable_path=chromium, chromium_sandbox=os.geteuid() != 0, args=arguments
        ).new_page()
        page.set_content(report._repr_html_())
        assert (page.locator("img, b").count(), page.locator("tr").count()) == (0, 3)
        text = page.locator("body").inner_text()
    assert text.startswith("3 errors and 1 warning in 1 file")
    assert "<b>.h5" in text
    assert '</failure><img src=x onerror="a()">&\\x01' in text


def test_a_baseline_among_the_data_is_not_taken_for_data():
    with edited("a.h5") as file:
        put(file, openPMDextension=None)
    for option in "--write-baseline", "--baseline", "--write-baseline":
        assert run("validate", ".", option, "known.json")[0] == 0
