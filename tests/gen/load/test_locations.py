import pytest

from openpmd_gen.load import locations
from openpmd_gen.load.locations import checkout_root, default_folder
from openpmd_gen.model.problems import GeneratorError


def lay_out(folder):
    for name in ("schemas", "templates"):
        (folder / name).mkdir(parents=True)
    (folder / "schemas/meta.schema.json").touch()
    return folder


@pytest.fixture(autouse=True)
def in_a_strangers_project(tmp_path, monkeypatch):
    monkeypatch.setattr(locations, "_PACKAGE", tmp_path / "source/generator/openpmd_gen")
    for name in ("schemas", "templates"):
        (tmp_path / "other" / name).mkdir(parents=True)
    monkeypatch.chdir(tmp_path / "other")


def test_each_place_wins_over_the_one_before(tmp_path, monkeypatch):
    assert checkout_root() is None
    with pytest.raises(GeneratorError, match="no templates folder"):
        default_folder("templates")
    for place in ("source", "source/generator/openpmd_gen/packaged"):
        assert lay_out(tmp_path / place) / "templates" == default_folder("templates")
    monkeypatch.chdir(lay_out(tmp_path / "clone") / "schemas")
    assert checkout_root() == tmp_path / "clone"
    assert default_folder("templates") == tmp_path / "clone/templates"


def test_a_deleted_working_directory_is_no_checkout(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path / "other/schemas")
    (tmp_path / "other/schemas").rmdir()
    assert checkout_root() is None
