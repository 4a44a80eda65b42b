"""Whatever a schema says, the generator reports a mistake or does its job."""

import re
from random import Random

import pytest

from gen.schemas.mutants import Inventor, mutated, read_all, save, slots
from openpmd_gen.diff import compare_models, report
from openpmd_gen.export import export
from openpmd_gen.problems import SchemaError
from openpmd_gen.render import render
from openpmd_gen.resolve import load_model
from openpmd_gen.templating import Templates


@pytest.fixture(scope="module")
def base_folder(checkout):
    return checkout / "schemas" / "base" / "1.0"


@pytest.fixture(scope="module")
def base_model(base_folder):
    return load_model(folder=base_folder)


@pytest.fixture(scope="module")
def donors(checkout):
    return [slot for data in read_all(checkout / "schemas").values() for slot in slots(data)]


def count_accepted(folders, before):
    accepted, templates = 0, Templates(None)
    for folder in folders:
        try:
            model = load_model(folder=folder)
        except SchemaError as error:
            for problem in error.problems:
                assert re.fullmatch(r".*\.yaml:\d+:\d+: .+\. .+", str(problem), re.DOTALL)
            continue
        assert render(model, "bindings", templates)
        assert export(model)
        assert report.as_markdown(compare_models(before, model) + compare_models(model, before))
        accepted += 1
    return accepted


def test_slips_in_the_base_standard(base_folder, base_model, donors, tmp_path):
    files, random = read_all(base_folder), Random(1)
    names = random.choices(list(files), k=25)
    slips = ({name: mutated(random, files[name], donors)} for name in names)
    assert 0 < count_accepted((save(files | slip, tmp_path) for slip in slips), base_model) < 25


def test_slips_in_invented_extensions(base_folder, base_model, donors, tmp_path):
    save(read_all(base_folder), tmp_path)
    random = Random(2)
    inventor = Inventor(random, base_model.standards[0].base)
    slips = ({"mine.yaml": mutated(random, inventor.extension("Mine"), donors)} for _ in range(25))
    assert 0 < count_accepted((save(slip, tmp_path) for slip in slips), base_model) < 25
