"""Each proposal has an example, also in a package that holds them all."""

import importlib

import pytest

from packages import SCHEMAS, build_package

ALL = sorted(path.stem for path in (SCHEMAS / "proposals").iterdir())


@pytest.fixture(scope="module")
def pmd(tmp_path_factory):
    return build_package(
        tmp_path_factory.mktemp("all"), "proposal_examples", proposals=ALL, base="."
    )


@pytest.mark.parametrize("name", ["RHINO", "MD", "MeshRefinement", "NRAYTRACING", "SpeciesType"])
def test_each_has_an_example(pmd, tmp_path, name):
    main = importlib.import_module("proposal_examples.__main__").main
    assert main(["example", str(tmp_path / "a.h5"), "--standard", "2.0", "--extension", name]) == 0
    assert pmd.validate(tmp_path / "a.h5", deep=True, strict=True).findings == []
    with pmd.open(tmp_path / "a.h5") as series:
        assert series[0].meshes
        assert series[0].particles
