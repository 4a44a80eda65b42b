"""Bad input gets a clear finding or error from the command, the validator and the reader."""

import json
import os
import subprocess
import sys

import h5py
import numpy as np
import pytest

import openpmd_schema as pmd
import samples
from runtime.validation.plain import Content
from runtime.validation.reading import Reading
from runtime.validation.unprivileged import run_unprivileged
from samples import edited, put, run

pytestmark = pytest.mark.filterwarnings("ignore::openpmd_schema.OpenPMDWarning")

ESCAPE = "\x1b[2J\x07\r\n\x9b\u202e"
ESCAPED = r"\x1b[2J\x07\r\n\x9b\u202e"


@pytest.fixture
def path(tmp_path):
    return tmp_path / "sample.h5"


@pytest.fixture
def document(path):
    """The sample as JSON."""
    return Content.read(samples.write(path)).write(path.with_suffix(".json"))


def errors(path, **options):
    return [(f.rule, f.path) for f in pmd.validate(path, deep=True, **options).errors]


def refusals(path):
    with pmd.open(path) as series:
        return "\n".join(Reading(series).refusals)


def cut(file):
    samples.write(file).write_bytes(file.read_bytes()[:5000])


def other_hdf5(file):
    with h5py.File(file, "w") as root:
        root["temperature"] = [1.0, 2.0]


@pytest.mark.parametrize(
    ("name", "make", "cause"),
    [
        ("a.h5", lambda file: file.touch(), "the file is empty"),
        ("a.json", lambda file: file.touch(), "the file is empty"),
        ("a.h5", cut, "truncated"),
        ("a.json", lambda file: file.write_text('{"attributes": {"openPMD": "1.1'), "line 1"),
        ("a.toml", lambda file: file.write_text('[attributes]\nopenPMD = "1.1'), "TOML"),
        ("a.h5", other_hdf5, "not an openPMD file"),
        ("a.json", lambda file: file.write_text('{"steps": 3}'), "not an openPMD file"),
        ("a.json", lambda file: file.write_text("[1, 2]"), "JSON"),
        ("a.h5", lambda file: file.write_text("<html>Not found</html>"), "unknown format"),
        ("a.bp", lambda file: file.mkdir(), "md.idx"),
        ("a.h5", os.mkfifo, "not a regular file"),
        ("a.h5", lambda file: file.symlink_to("gone.h5"), "no such file"),
        ("a.h5", lambda file: file.symlink_to(file), "symbolic links"),
        ("a.json", lambda file: file.write_text('{"a":' * 10**5 + "1" + "}" * 10**5), "nested"),
        ("a.json", lambda file: file.write_text('{"a":' + "[" * 10**6), "nested"),
        ("a.toml", lambda file: file.write_text("attributes = " + "[" * 10**5), "nested"),
    ],
)
def test_a_file_that_cannot_be_judged(tmp_path, name, make, cause):
    make(file := tmp_path / name)
    report = pmd.validate(file)
    (finding,) = report.findings
    assert (finding.rule, finding.file, report.ok) == ("series.file.unreadable", str(file), False)
    assert cause in finding.message
    assert run("validate", file) == (2, f"{report}\n", "")
    with pytest.raises(pmd.OpenPMDError, match=f"{name}.*{cause}") as raised:
        pmd.open(file)
    assert run("show", file) == (2, "", f"openpmd-schema: {raised.value}\n")


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("absent.h5", "no such file"),
        ("absent/data%T.h5", "no such file"),
        ("data%T.h5", "no file matches"),
        ("data%999999999999T.h5", "no file matches"),
        ("*.h5", "no openPMD file matches"),
        ("", "holds no openPMD file"),
        ("notes.txt/a.h5", "not a directory"),
        ("x" * 300, "too long"),
        ("a\0b", "null"),
    ],
    ids=lambda text: ascii(text)[:30],
)
def test_a_path_that_gives_no_file(tmp_path, name, cause):
    (tmp_path / "notes.txt").write_text("nothing yet")
    for function in (pmd.open, pmd.validate):
        with pytest.raises(pmd.StorageError, match=cause):
            function(tmp_path / name)
    for command in ("validate", "show"):
        status, text, error = run(command, tmp_path / name)
        assert (status, cause in text + error) == (2, True)


def test_a_missing_path_does_not_keep_the_others_from_being_judged(path):
    with edited(path) as file:
        put(file["data/10"], dt=None)
    status, text, _ = run("validate", path.with_name("absent.h5"), path)
    assert status == 2
    assert "absent.h5" in text
    assert "iteration.dt.missing" in text


@pytest.mark.parametrize("locked", ["diags/data100.h5", "diags"])
@pytest.mark.parametrize(
    "name", ["diags/data100.h5", "diags/data%T.h5", "diags", "diags/*.h5", "."]
)
@pytest.mark.parametrize("command", ["validate", "show"])
def test_no_permission(tmp_path, locked, name, command):
    samples.write_series(tmp_path / "diags")
    (tmp_path / locked).chmod(0)
    status, text, error = run_unprivileged(tmp_path, run, command, name)
    (tmp_path / locked).chmod(0o700)
    assert status == (2 if locked in ("diags", name) else 1)
    assert "permission denied" in text + error


LINKS = {
    "dangling": (lambda place: h5py.SoftLink("/nowhere"), "a broken link to /nowhere"),
    "to a missing file": (lambda place: h5py.ExternalLink("gone.h5", "/"), "missing file gone.h5"),
    "to itself": (h5py.SoftLink, "circular link"),
    "to an ancestor": (lambda place: h5py.SoftLink("/"), "circular link"),
}
PLACES = [
    "/data",
    "/data/10",
    "/data/10/meshes",
    "/data/10/meshes/E",
    "/data/10/meshes/E/x",
    "/data/10/particles",
    "/data/10/particles/electrons",
    "/data/10/particles/electrons/position",
    "/data/10/particles/electrons/positionOffset/x",
    "/data/10/particles/electrons/particlePatches",
    "/data/10/particles/electrons/particlePatches/numParticles",
]


@pytest.mark.parametrize("place", PLACES)
@pytest.mark.parametrize("link", LINKS)
def test_a_bad_link_is_one_finding(path, link, place):
    make, cause = LINKS[link]
    with edited(path) as file:
        del file[place]
        file[place] = make(place)
    (finding,) = pmd.validate(path, deep=True).findings
    assert (finding.rule, finding.path) == ("object.unreadable", place)
    assert cause in finding.message
    status, text, error = run("show", path)
    assert (status, cause in text + error) == (2 if place == "/data" else 1, True)
    if place != "/data":
        assert cause in refusals(path)


@pytest.mark.parametrize(
    ("old", "new", "place"),
    [(b"rho", b"Aho", "/data/10/meshes/Aho"), (b"333", b"033", "/data/033")],
)
def test_a_name_that_a_damaged_group_lists_but_cannot_find(path, old, new, place):
    content = samples.write(path, (10, 20, 333)).read_bytes()
    path.write_bytes(content.replace(b"\0" + old + b"\0", b"\0" + new + b"\0", 1))
    assert ("object.unreadable", place) in errors(path)
    assert f"{place}: its group is damaged" in refusals(path)


@pytest.mark.parametrize("place", [*PLACES[:3], *PLACES[5:7], PLACES[9]])
def test_a_dataset_where_a_group_belongs(path, place):
    with edited(path) as file:
        attributes = dict(file.pop(place).attrs)
        file.create_dataset(place, data=[1.0]).attrs.update(attributes)
    (finding,) = pmd.validate(path, deep=True).findings
    assert (finding.rule, finding.path) == ("object.kind", place)
    status, text, error = run("show", path)
    assert (status > 0, "where a group belongs" in text + error) == (True, True)
    if place != "/data":
        assert "where a group belongs" in refusals(path)


@pytest.mark.parametrize("members", ["", "a"])
@pytest.mark.parametrize("place", ["meshes/E/x", "meshes/rho", "particles/electrons/id"])
def test_a_group_where_a_dataset_belongs(path, place, members):
    with edited(path) as file:
        attributes = dict(file["data/10"].pop(place).attrs)
        file["data/10"].create_group(f"{place}/{members}")
        file["data/10"][place].attrs.update(attributes)
    found = errors(path)
    assert found
    assert all(where.startswith(f"/data/10/{place}") for _, where in found)
    kind, *names = place.split("/")
    with pmd.open(path) as series, pytest.raises(pmd.ContentError, match=place):
        node = getattr(series[10], kind)
        for name in names:
            node = node[name]
        node[...]


ODD_VALUES = {
    "compound": np.zeros((), "f8,i4"),
    "opaque": np.void(b"1234"),
    "no space": h5py.Empty("f8"),
    "no text": h5py.Empty("S4"),
    "empty": np.zeros((0, 3)),
    "cube": np.ones((2, 2, 2)),
    "table of text": np.full((2, 2), b"a"),
    "long": np.arange(5000.0),
    "complex": np.array([[1j, 2]] * 3),
}
OF_FREE_LENGTH = {"axisLabels", "gridSpacing", "gridGlobalOffset", "position", "shape"}


@pytest.mark.parametrize("value", ODD_VALUES.values(), ids=ODD_VALUES)
@pytest.mark.parametrize(
    "place", ["/", "/data/10", "/data/10/meshes/rho", "/data/10/particles/electrons/charge"]
)
def test_attributes_of_any_type_and_shape(path, place, value):
    with edited(path) as file:
        names = [name for name in file[place].attrs if name != "openPMD"]
        file[place].attrs.update(dict.fromkeys([*names, "mine"], value))
    report = pmd.validate(path, deep=True, extension="ED-PIC")
    assert {finding.rule.split(".")[1] for finding in report.errors} >= {*names} - OF_FREE_LENGTH
    assert max(len(finding.message) for finding in report.findings) < 300
    assert "mine" not in str(report)
    assert run("show", path)[0] in (0, 1, 2)
    if place != "/":
        assert place in refusals(path)


@pytest.mark.parametrize(
    "shape", [[2**64 - 1], [2**48 + 1], [2**32, 2**32], [0, 2**63], [1] * 33, [2] * 4000]
)
def test_a_constant_beyond_the_limits(path, shape):
    with edited(path) as file:
        put(file["data/10/meshes/E/y"], shape=np.array(shape, "u8"))
    assert ("data.extent.limit", "/data/10/meshes/E/y") in errors(path)
    assert "beyond the limit of 32 axes and 2^48 elements" in refusals(path)
    assert "beyond the limit" in run("show", path)[1]


def test_constants_within_the_limits_that_no_memory_holds(path):
    content = Content.read(samples.write(path))
    for name, item in content.items():
        if "/electrons/" in name and "Patches" not in name:
            item.attrs |= {"value": item.data[0]} if item.data is not None else {}
            item.attrs |= {"shape": np.array([2**47], "u8")} if "value" in item.attrs else {}
            item.data = None
    assert pmd.validate(content.write(path)).findings == []
    assert errors(path) == [
        ("particlePatches.cover", "/data/10/particles/electrons/particlePatches")
    ]
    with pmd.open(path) as series:
        electrons = series[10].particles["electrons"]
        assert electrons.absolute_position("x")[-1] == pytest.approx(100.5e-6)
        assert electrons["charge"].macro[...][-1] == pytest.approx(-1.6e-18, abs=0)
        assert Reading(series).refusals == []


@pytest.mark.parametrize("chunks", [None, (4, 4)])
def test_a_dataset_that_was_never_written_and_that_no_memory_holds(path, chunks):
    with edited(path) as file:
        attributes = dict(file["data/10/meshes"].pop("rho").attrs)
        huge = file.create_dataset("data/10/meshes/rho", (2**23, 2**23), "f8", chunks=chunks)
        huge.attrs.update(attributes)
    assert pmd.validate(path, deep=True).findings == []
    assert "memory" in refusals(path)


@pytest.mark.parametrize("is_damaged", [False, True])
def test_the_few_chunks_of_a_vast_dataset_are_read(path, is_damaged):
    with edited(path) as file:
        attributes = dict(file["data/10/meshes"].pop("rho").attrs)
        options = {"chunks": (4, 4), "compression": "gzip"}
        huge = file.create_dataset("data/10/meshes/rho", (2**20 + 1, 2**20), "f8", **options)
        huge.attrs.update(attributes)
        huge[5, 5] = huge[-1, 9] = 1
        if is_damaged:
            huge.id.write_direct_chunk((2**20, 8), b"not gzip")
    assert errors(path) == [("data.unreadable", "/data/10/meshes/rho")] * is_damaged


@pytest.mark.parametrize(
    "data", ["[[1, 2], [3]]", "[[1, 2], 3]", '[[1, "a"]]', "[{}]", "[" * 40 + "1" + "]" * 40]
)
def test_ragged_json(document, data):
    root = json.loads(document.read_text())
    root["data"]["10"]["meshes"]["E"]["x"]["data"] = json.loads(data)
    document.write_text(json.dumps(root))
    assert errors(document) == [("object.unreadable", "/data/10/meshes/E/x")]
    assert "/data/10/meshes/E/x: the dataset has" in refusals(document)
    with pmd.open(document) as series:
        assert series[10].meshes["B"]["x"][0, 1] == 1


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
def test_json_as_editors_save_it(document, encoding):
    root = json.loads(document.read_text())
    root["attributes"]["author"]["value"] = "Gruppe für Plasma"
    document.write_text(json.dumps(root))
    document.with_suffix(".h5").unlink()
    expected = [run(command, document.parent) for command in ("validate", "show")]
    document.write_text(json.dumps(root, indent=1, ensure_ascii=False), encoding, newline="\r\n")
    assert [run(command, document.parent) for command in ("validate", "show")] == expected
    assert all(status == 0 and "für" in text for status, text, _ in expected)


def test_control_characters_are_escaped_everywhere(tmp_path):
    path = tmp_path / f"a{ESCAPE}.h5"
    with edited(path) as file:
        put(file, author=ESCAPE, openPMD=f"1.9.0{ESCAPE}")
        meshes = file["data/10/meshes"]
        put(meshes["E"], geometry=ESCAPE, **{ESCAPE: 1})
        put(meshes["B"], axisLabels=np.array([b"\x1b[2J", b"\xff"]))
        meshes.move("rho", f"rho{ESCAPE}")
        meshes["lost"] = h5py.SoftLink(f"/{ESCAPE}")
    texts = ["".join(run(command, path)[1:]) for command in ("validate", "show")]
    texts += ["".join(run(command, f"{path}x")[1:]) for command in ("validate", "show")]
    texts.append(str(pmd.validate(path)))
    with pytest.warns(pmd.OpenPMDWarning) as warned, pmd.open(path) as series:
        meshes = series[10].meshes
        texts += [repr(series), repr(meshes), repr(meshes["E"].attrs), str(warned[0].message)]
        texts += [repr(meshes[f"rho{ESCAPE}"].si), *Reading(series).refusals]
        with pytest.raises(pmd.MissingKeyError) as missing:
            meshes["absent"]
    for text in (*texts, str(missing.value)):
        assert ESCAPED in text
        assert text.replace("\n", "").isprintable()
    status, text, _ = run("validate", path, "--format", "json")
    assert (status, text.isascii(), json.loads(text)["findings"][0]["file"]) == (1, True, str(path))


@pytest.mark.parametrize("option", ["--extension", "--standard", "--ignore", "--jobs", "--format"])
def test_control_characters_in_an_option_are_escaped(path, option):
    status, _, error = run("validate", path, option, ESCAPE)
    assert (status, ESCAPED in error, error.replace("\n", "").isprintable()) == (2, True, True)


def test_the_exit_status_does_not_wrap(path):
    with edited(path) as file:
        for number in range(256):
            file[f"data/10/meshes/lost{number}"] = h5py.SoftLink("/nowhere")
    command = [sys.executable, "-m", "openpmd_schema", "validate", "--format", "json", path]
    done = subprocess.run(command, capture_output=True, check=False)
    assert (json.loads(done.stdout)["errors"], done.returncode, done.stderr) == (256, 1, b"")
