"""Everything is kept, or else the error names what the format cannot hold."""

import h5py
import numpy as np
import pytest

import openpmd_schema as pmd
from openpmd_runtime.writers import pipeline
from runtime.convert.support import (
    ELECTRONS,
    RHO,
    SUFFIXES,
    E,
    assert_same_physics,
    contents,
    every_format,
    kinds,
    replace,
    state,
)
from samples import FIELD, edited, put

TYPES = ["i1", "u1", "i2", "u2", "i4", "u4", "i8", "u8", "f4", "f8", "c8", "c16"]


@every_format
def test_there_and_back(tmp_path, source, out, suffix):
    with edited(source, numbers=(10, 20)) as file:
        put(file, deck="a = 1\nb = é", flag=np.True_)
        put(file["data"], note="above the iterations")
        put(file[E], mine=np.array([1, 2], "u2"), names=["a", "bcd"], small=np.float32(0.1))
        put(file.create_group("data/10/notes/empty"), by="me")
        file.copy(f"{ELECTRONS}/weighting", f"{ELECTRONS}/spin")
        for code in TYPES:
            put(file.create_dataset(f"run/{code}", data=FIELD.astype(code)), unit="m")
    between = tmp_path / f"between.{suffix}"
    there, back = pmd.convert(source, between), pmd.convert(between, out)
    assert (there.files, there.changes, there.report.findings) == ([str(between)], [], [])
    assert (back.changes, back.report.findings) == ([], [])
    assert contents(out) == contents(source)


def test_what_only_hdf5_has(source, out):
    table = np.array([(1, 2.5), (3, 4.5)], [("n", "i2"), ("x", ">f8")])
    with edited(source) as file:
        file["run/table"], file["run/one"], file["run/wide"] = table, 2.5, FIELD.astype("g")
        file["run/half"], file["run/big"] = FIELD.astype("f2"), FIELD.astype(">i4")
        file["run/log"], file["run/lines"], file["run/fixed"] = "é", ["a", "bc"], np.bytes_("ab")
        file["run/mask"], file["run/none"] = FIELD > 3, np.zeros((0, 3), "f4")
        file.create_dataset("run/enum", data=[0, 1], dtype=h5py.enum_dtype({"a": 0, "b": 1}, "u1"))
        file["run"].attrs.update(table=table, matrix=FIELD, wide=np.longdouble(1) / 3)
        file["run"].attrs.update(deck="x = é\n" * 20_000, words=["a", ""], nothing=np.zeros(0))
    assert pmd.convert(source, out).changes == []
    assert contents(out) == contents(source)
    with h5py.File(out) as file:
        assert h5py.check_enum_dtype(file["run/enum"].dtype) == {"a": 0, "b": 1}


def test_rows_of_any_length(source, out):
    with edited(source) as file:
        rows = file.create_dataset("rows", (2,), h5py.vlen_dtype("i4"))
        rows[0], rows[1] = [1], [2, 3]
    pmd.convert(source, out)
    with h5py.File(out) as file:
        assert [row.tolist() for row in file["rows"]] == [[1], [2, 3]]


def test_a_null_dataspace_is_listed(source, out):
    with edited(source) as file:
        file["none"] = h5py.Empty("f4")
    assert kinds(pmd.convert(source, out)) == {"format"}
    assert contents(out)["none"] == ("f4", (0,), [])


@pytest.mark.parametrize("suffix", ["bp4", "bp5"])
def test_every_byte_comes_back_from_adios(tmp_path, source, out, suffix):
    with edited(source) as file:
        file["u1"], file["i1"] = np.arange(256, dtype="u1"), np.arange(-128, 128, dtype="i1")
    pmd.convert(pmd.convert(source, tmp_path / f"a.{suffix}").files[0], out)
    assert contents(out) == contents(source)


def test_chunks_and_compression(source, out):
    options = {"chunks": (2, 3), "compression": "gzip", "compression_opts": 7, "shuffle": True}
    with edited(source) as file:
        replace(file, RHO, data=FIELD, fletcher32=True, **options)
    assert pmd.convert(source, out).changes == []
    with h5py.File(out) as file:
        assert {name: getattr(file[RHO], name) for name in options} == options
        assert file[RHO].fletcher32


def test_a_lossy_filter_is_not_run_again(source, out):
    with edited(source) as file:
        replace(file, RHO, data=FIELD / 7, scaleoffset=2)
    assert kinds(pmd.convert(source, out)) == {"format"}
    assert contents(out) == contents(source)
    with h5py.File(out) as file:
        assert (file[RHO].scaleoffset, file[RHO].compression) == (None, "gzip")


def test_links_become_copies(tmp_path, source, out):
    with h5py.File(tmp_path / "other.h5", "w") as other:
        other["far"] = FIELD
    with edited(source) as file:
        file["near"], file["far"] = h5py.SoftLink(f"/{RHO}"), h5py.ExternalLink("other.h5", "far")
    (change,) = pmd.convert(source, out).changes
    assert (change.kind, change.path, change.count) == ("link", "/far", 2)
    (tmp_path / "other.h5").unlink()
    with h5py.File(out) as file:
        assert file["near"][()].tolist() == file["far"][()].tolist() == FIELD.tolist()


@every_format
@pytest.mark.parametrize("chunks", [None, (2, 3)])
def test_arrays_go_slab_by_slab(tmp_path, source, suffix, chunks, monkeypatch):
    with edited(source) as file:
        replace(file, RHO, data=FIELD, chunks=chunks)
    sizes, read = [], pipeline.Draft.read

    def spy(draft, box):
        sizes.append((block := read(draft, box)).nbytes)
        return block

    monkeypatch.setattr(pipeline, "PART_BYTES", 24)
    monkeypatch.setattr(pipeline.Draft, "read", spy)
    pmd.convert(source, tmp_path / f"out.{suffix}")
    assert max(sizes) == 24
    assert_same_physics(source, tmp_path / f"out.{suffix}")


@every_format
def test_a_species_without_particles(tmp_path, source, suffix):
    with edited(source) as file:
        species = file[ELECTRONS]
        del species["particlePatches"]
        for name in (
            "id",
            "weighting",
            *(f"{r}/{a}" for r in ("position", "momentum") for a in "xy"),
        ):
            replace(species, name, data=species[name][:0])
    result = pmd.convert(source, tmp_path / f"out.{suffix}")
    assert result.ok
    assert ("format" in kinds(result)) == (suffix in ("json", "toml", "bp4"))
    assert assert_same_physics(source, result.files[0])[10, "electrons", "id", "", "si"].size == 0


@pytest.mark.parametrize(
    ("suffix", "old", "new"), [("json", "f2", "f4"), ("bp5", "f2", "f4"), ("bp5", "g", "f8")]
)
def test_another_type_is_exact_and_listed(tmp_path, source, suffix, old, new):
    with edited(source) as file:
        replace(file, RHO, data=FIELD.astype(old))
    (change,) = pmd.convert(source, tmp_path / f"out.{suffix}").changes
    assert (change.kind, change.path) == ("format", f"/{RHO}")
    with pmd.open(tmp_path / f"out.{suffix}") as series:
        data = series[10].meshes["rho"][...]
    assert (data.dtype, data.tolist()) == (new, FIELD.tolist())


def dataset(data):
    return lambda file: file.create_dataset("odd", data=data)


def attribute(value):
    return lambda file: file.attrs.create("odd", value)


TEXT, ADIOS = ("json", "toml"), ("bp4", "bp5")
UNFIT = {
    "nan": (dataset([np.nan]), ["json"], "NaN"),
    "huge": (dataset(np.array([2**63], "u8")), ["toml"], str(2**63)),
    "compound": (dataset(np.zeros(1, "i2,f4")), TEXT + ADIOS, "only numbers"),
    "long double": (dataset(np.ones(1, "g") / 3), TEXT + ADIOS, "0.333|long double"),
    "matrix": (attribute(FIELD), TEXT + ADIOS, "2 axes"),
    "bytes": (attribute(np.bytes_(b"\xff")), TEXT + ADIOS, "UTF-8"),
    "reference": (lambda file: file.attrs.create("odd", file[E].ref), SUFFIXES, "reference"),
    "broken link": (lambda file: file.update(odd=h5py.SoftLink("/no")), ["h5"], "broken link"),
    "circle": (lambda file: file.update(odd=file["/"]), ["h5"], "circular"),
}


@pytest.mark.parametrize(("case", "suffix"), [(k, s) for k, v in UNFIT.items() for s in v[1]])
def test_what_cannot_be_held_is_named(tmp_path, source, case, suffix):
    change, _, words = UNFIT[case]
    with edited(source) as file:
        change(file)
    before = state(tmp_path)
    with pytest.raises(pmd.OpenPMDError, match=rf"(in\.h5|out\.{suffix}): .*odd.*({words})"):
        pmd.convert(source, tmp_path / "new" / f"out.{suffix}")
    assert state(tmp_path) == before


def test_integers_that_were_never_written(tmp_path, source, out):
    with edited(source) as file:
        file["odd"] = [1, 987654]
    text = tmp_path / "in.json"
    pmd.convert(source, text)
    text.write_text(text.read_text().replace("987654", "null"))
    with pytest.raises(pmd.ContentError, match="/odd: some integers are null"):
        pmd.convert(text, out)
