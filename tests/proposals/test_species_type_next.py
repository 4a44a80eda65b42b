"""The proposed next edition of SpeciesType."""

import importlib
from collections import Counter

import h5py
import numpy as np
import pytest

from packages import SCHEMAS, build_package

PLACES = {"species": "data/0/particles/gas", "record": "data/0/meshes/n"}
GRID = {"geometry": "cartesian", "axis_labels": ["x"], "grid_spacing": [1], "position": [0]}


@pytest.fixture(scope="module")
def pmd(tmp_path_factory):
    adopted = (SCHEMAS / "extensions/species_type.yaml").read_text()
    proposal = (SCHEMAS / "proposals/species_type_next.yaml").read_text()
    return build_package(tmp_path_factory.mktemp("next"), "next_species", adopted, proposal)


@pytest.fixture(scope="module")
def names(pmd):
    return importlib.import_module("next_species.v2_0.species_type_grammars").SpeciesList


def write(pmd, path, species="H2O", record="electron;#12C;"):
    with pmd.v2_0.species_type.create(path, author="A. Writer") as series:  # noqa: SIM117
        with series.add_iteration(0, time=0, dt=1) as it:
            it.particles().add("gas", species_type=species).add_position({"x": [0.0]})
            grid = GRID | {"grid_global_offset": [0], "unit": "1/m^3"}
            grid["grid_unit_dimension"] = [1, 0, 0, 0, 0, 0, 0]
            it.meshes().add("n", [1.0], species_type=record, **grid)
    return path


def rules_broken(pmd, path):
    findings = pmd.validate(path, deep=True).findings
    return {(f.rule, f.severity) for f in findings if "particlePatches" not in f.rule}


def atoms(molecule):
    found = Counter()
    for part in molecule.part:
        for name, count in (atoms(part.molecule) if part.molecule else {part.atom.text: 1}).items():
            found[name] += count * (part.count or 1)
    return found


@pytest.mark.parametrize("suffix", ["h5", "json", "bp"])
def test_it_is_written_read_and_valid(pmd, tmp_path, suffix):
    path = write(pmd, tmp_path / f"a.{suffix}", "K4[Fe(CN)6]")
    assert rules_broken(pmd, path) == set()
    with pmd.open(path) as series:
        (salt,) = series[0].particles["gas"].species_type_parsed.species
        electron, carbon = series[0].meshes["n"].species_type_parsed.species
    assert atoms(salt.molecule) == {"K": 4, "Fe": 1, "C": 6, "N": 6}
    assert (electron.lepton, carbon.molecule) == ("electron", None)
    assert (carbon.atom.mass_number, carbon.atom.element) == (12, "C")


def test_what_names_mean(names):
    def only(text):
        (species,) = names.parse(text).species
        return species

    assert atoms(only("CH3COOH").molecule) == atoms(only("C2H4O2").molecule)
    assert atoms(only("[(([H2]2)3)]O").molecule) == {"H": 12, "O": 1}
    assert atoms(only("#2H2O").molecule) == {"#2H": 2, "O": 1}
    assert atoms(only("CO").molecule) == {"C": 1, "O": 1}
    assert (only("Co").atom.element, only("He").molecule, only("H2").atom) == ("Co", None, None)
    assert only("w-plus-boson;") == only("w-plus-boson")
    assert names.parse("other:an apple;").unlisted.label == "an apple"


NOT_NAMES = [
    *("", ";", "electron;;", "electron;;proton", "electron; proton", ";electron", "w-boson"),
    *("other", "other:apple;other:orange", "electron;other:apple", "other:tab\t", "si", "Xx"),
    *("H1", "H02", "#He", "#3", "Ca(OH", "Ca(OH]2", "()", "2H", "Fe2+"),
]
FAULTS = [
    *((text, "{}.speciesType.format", "error") for text in NOT_NAMES),
    (3, "{}.speciesType.type", "error"),
    (["H", "O"], "{}.speciesType.shape", "error"),
    ("other:", "{}.speciesType.empty", "warning"),
    ("other:apple ;", "{}.speciesType.space", "warning"),
    ("other:apple ", "object.string.padded", "warning"),
]


@pytest.mark.parametrize("node", PLACES)
def test_each_fault_is_found(pmd, tmp_path, node):
    path = write(pmd, tmp_path / "a.h5")
    for value, rule, severity in FAULTS:
        with h5py.File(path, "r+") as file:
            file[PLACES[node]].attrs["speciesType"] = value if value == 3 else np.bytes_(value)
        assert rules_broken(pmd, path) == {(rule.format(node), severity)}, value


def test_a_writer_refuses_a_name_of_the_edition_before(pmd, tmp_path):
    with pytest.raises(pmd.ValidationError, match=r"species\.speciesType\.format"):
        write(pmd, tmp_path / "a.h5", "w-boson")
