"""The JSON Schemas accept what the validator accepts, and find the faults that they claim to."""

import copy
import json
import random
from functools import cache
from pathlib import Path

import pytest
from jsonschema import Draft202012Validator

import openpmd_schema as pmd
import samples
from gen.resolve.support import real_model
from openpmd_gen.resolve import load_model
from openpmd_gen.targets.render import render
from openpmd_gen.targets.templating import Templates

FOLDER = Path(__file__).resolve().parents[3] / "generated/jsonschema"
GONE = object()
STRANGE = [GONE, None, "other:x", "none ", "", 0, 1.5, -1, True, [], [1.0], ["x"], [[1]], {}]


@cache
def judge(version):
    name = "v{}_{}.schema.json".format(*version.split("."))
    return Draft202012Validator(json.loads((FOLDER / name).read_text()))


def plain(stored):
    return stored["value"] if isinstance(stored, dict) else stored


def version_of(document):
    return plain(document["attributes"]["openPMD"])


def is_valid(document, folder):
    (folder / "edited.json").write_text(json.dumps(document))
    try:
        return pmd.validate(folder / "edited.json").ok
    except pmd.OpenPMDError:
        return False


@pytest.fixture(scope="module")
def example(tmp_path_factory):
    @cache
    def written(version, *extensions):
        file = tmp_path_factory.mktemp("example") / "example.json"
        options = [word for name in extensions for word in ("--extension", name)]
        assert samples.run("example", file, "--standard", version, *options)[0] == 0
        document = json.loads(file.read_text())
        document["data"] = {"0": next(iter(document["data"].values()))}
        return document

    return lambda *names: copy.deepcopy(written(*names))


def change(document, path, value):
    *above, last = path.replace("@", "attributes/").split("/") if isinstance(path, str) else path
    for key in above:
        document = document[key]
    if value is GONE:
        del document[last]
    else:
        document[last] = value


def places(table, above=()):
    for key, value in table.items():
        yield (*above, key)
        if isinstance(value, dict) and key != "platform_byte_widths":
            yield from places(value, (*above, key))


def without_types(table):
    for key, value in table.items():
        if key == "attributes":
            table[key] = {name: plain(stored) for name, stored in value.items()}
        elif isinstance(value, dict):
            without_types(value)
    return table


def dialects():
    for standard in real_model().standards:
        yield (standard.version,)
        for extension in standard.extensions:
            if extension.declarable and (extension.id or standard.version >= "2"):
                yield standard.version, extension.name


def test_each_version_has_a_well_formed_schema():
    versions = [standard.version for standard in real_model().standards]
    assert len(list(FOLDER.glob("*.json"))) == len(versions)
    Draft202012Validator.check_schema(judge(versions[-1]).schema)


@pytest.mark.parametrize("dialect", [*dialects(), ("2.0.0", "ED-PIC", "BeamPhysics")], ids="+".join)
def test_a_changed_example_passes_if_the_validator_accepts_it(example, dialect, tmp_path):
    schema, chance = judge(dialect[0]), random.Random(1)
    schema.validate(example(*dialect))
    schema.validate(without_types(example(*dialect)))
    for _ in range(3):
        document = example(*dialect)
        change(document, chance.choice(list(places(document))), chance.choice(STRANGE))
        if is_valid(document, tmp_path):
            schema.validate(document)


def test_real_files_pass_if_the_validator_accepts_them(test_data):
    accepted = 0
    for file in sorted(test_data.glob("c[oa]*/**/*.json")):
        document = json.loads(file.read_text())
        if "openPMD" in document.get("attributes", ()) and pmd.validate(file).ok:
            judge(version_of(document)).validate(document)
            accepted += 1
    assert accepted >= 8


E, ELECTRONS = "data/0/meshes/E", "data/0/particles/electrons"
FAULTS = [
    ("@basePath", GONE),
    ("@basePath", "/steps/%T/"),
    ("@openPMD", "7.0.0"),
    ("@date", "yesterday"),
    ("@iterationEncoding", "stepBased"),
    ("@iterationEncoding", "fileBased"),
    ("data/0/@time", GONE),
    ("data/0/@dt", "1"),
    ("data/0/@timeUnitSI", {"datatype": "FLOAT", "value": 1.0}),
    ("data/0/meshes", GONE),
    ("data/0/meshes/@fieldSolver", GONE),
    ("data/0/meshes/@fieldSolver", "other"),
    ("data/0/meshes/@fieldBoundary", ["soft"] * 4),
    (f"{E}/@geometry", "Cartesian"),
    (f"{E}/@geometry", "thetaMode"),
    (f"{E}/@axisLabels", "x"),
    (f"{E}/@unitDimension", [1.0] * 6),
    (f"{E}/@unitDimension", [1.0] * 7),
    (f"{E}/@timeOffset", [0.0]),
    (f"{E}/x/@position", [1.0, 0.0]),
    (f"{E}/x/@position", GONE),
    (f"{E}/x/datatype", "TEXT"),
    (f"{E}/x/data", [["a"]]),
    (f"{E}/x/data", GONE),
    (f"{E}/x", 3),
    (E, {"attributes": {}}),
    (f"{ELECTRONS}/position", GONE),
    (f"{ELECTRONS}/positionOffset", GONE),
    (f"{ELECTRONS}/position/@macroWeighted", GONE),
    (f"{ELECTRONS}/id/datatype", "DOUBLE"),
    (ELECTRONS, {"datatype": "INT", "data": [1]}),
]


@pytest.mark.parametrize("version", ["1.1.0", "2.0.0"])
def test_planted_faults_are_found(example, version, tmp_path):
    sound = example(version, "ED-PIC")
    meshes = sound["data"]["0"]["meshes"]
    sound["data"]["0"]["meshes"] = {key: meshes[key] for key in ("attributes", "E")}
    meshes["attributes"].pop("fieldSolverParameters", None)
    meshes["E"]["attributes"].pop("geometryParameters", None)
    assert is_valid(sound, tmp_path)
    judge(version).validate(sound)
    for path, value in FAULTS:
        document = copy.deepcopy(sound)
        change(document, path, value)
        assert not is_valid(document, tmp_path), (path, value)
        assert not judge(version).is_valid(document), (path, value)


def test_a_name_that_is_not_allowed_is_found(example):
    document = example("1.1.0")
    meshes = document["data"]["0"]["meshes"]
    meshes["E field"] = next(mesh for name, mesh in meshes.items() if name != "attributes")
    assert not judge("1.1.0").is_valid(document)


def test_an_extension_relaxes_the_base_only_where_it_is_declared(example, tmp_path):
    document = example("2.0.0", "BeamPhysics")
    for species in document["data"]["0"]["particles"].values():
        species.pop("positionOffset", None)
        species.pop("particlePatches", None)
    assert is_valid(document, tmp_path)
    judge("2.0.0").validate(document)
    change(document, "@openPMDextension", GONE)
    assert not judge("2.0.0").is_valid(document)


def test_a_file_from_the_draft_passes_the_version_that_it_declares(example, tmp_path):
    document = example("2.0.0")
    change(document, "@openPMD", "1.1.0")
    assert is_valid(document, tmp_path)
    judge("1.1.0").validate(document)
    change(document, "@openPMDextension", 0)
    assert not judge("1.1.0").is_valid(document)


def test_a_rule_that_cannot_be_expressed_is_listed(example, tmp_path):
    document = example("1.1.0")
    change(document, f"{ELECTRONS}/position/x/data", [0.0])
    assert not is_valid(document, tmp_path)
    assert judge("1.1.0").is_valid(document)
    listed = judge("1.1.0").schema["$comment"].split()
    assert "species.length" in listed
    assert "mesh.geometry.value" not in listed


@pytest.mark.parametrize("bit", [4, 1024])
def test_an_extension_of_a_user_applies_by_its_bit(example, bit, tmp_path):
    entry = {"type": "string", "scope": "required", "doc": "D."}
    mine = {"extension": "Mine", "version": "1.0.0", "id": bit, "title": "T", "doc": "D."}
    mine["nodes"] = {"Series": {"attributes": {"motto": entry}}}
    (tmp_path / "mine.yaml").write_text(json.dumps(mine))
    files = render(load_model([tmp_path / "mine.yaml"]), "mine", Templates(), only=["jsonschema"])
    schema = Draft202012Validator(json.loads(files["jsonschema/v1_1.schema.json"]))
    document = example("1.1.0")
    assert schema.is_valid(document)
    change(document, "@openPMDextension", bit)
    assert not schema.is_valid(document)
    change(document, "@motto", "Onward")
    assert schema.is_valid(document)
