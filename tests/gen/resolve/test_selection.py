import pytest

from gen.resolve.support import real_model
from openpmd_gen.model.problems import GeneratorError
from openpmd_gen.resolve.selection import every_schema, label, select

MODEL = real_model()


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("2.0.0", "openPMD 2.0.0 under 2.0.0"),
        ("1.1", "openPMD 1.1.0 under 1.1.0"),
        ("1.0.1", "openPMD 1.0.0 under 1.0.0"),
        ("openPMD", "openPMD 2.0.0 under 2.0.0"),
        ("ED-PIC@1.1.0", "ED-PIC 1.1.0 under 1.1.0"),
        ("ED-PIC@1.0.1", "ED-PIC 1.0.0 under 1.0.0"),
        ("ED-PIC", "ED-PIC 2.0.0 under 2.0.0"),
        ("ed-pic@1.1", "ED-PIC 1.1.0 under 1.1.0"),
        ("ed_pic", "ED-PIC 2.0.0 under 2.0.0"),
        ("ED-PIC-early", "ED-PIC-early 1.0.0 under 1.0.0"),
        ("ParticleWeighting", "ParticleWeighting 2.0.0 under 2.0.0"),
    ],
)
def test_a_name_gives_its_schema(name, expected):
    schema = select(MODEL, name)
    assert f"{schema.name} {schema.version} under {schema.standard}" == expected


@pytest.mark.parametrize(
    ("name", "advice"),
    [
        ("edpic", 'Did you mean "ED-PIC"'),
        ("v2.0.0", 'Did you mean "2.0.0"'),
        ("3.0.0", "Choose from: 1.0.0, 1.1.0, 2.0.0"),
        ("ED-PIC@one", "Choose from: ED-PIC@1.0.0, ED-PIC@1.1.0, ED-PIC@2.0.0"),
        ("", "Choose from: 1.0.0"),
    ],
)
def test_a_miss_gets_a_suggestion(name, advice):
    with pytest.raises(GeneratorError, match=advice):
        select(MODEL, name)


def test_each_schema_is_found_by_its_label():
    schemas = every_schema(MODEL)
    assert tuple(select(MODEL, label(schema)) for schema in schemas) == schemas
