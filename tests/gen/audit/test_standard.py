"""The audit, on the texts of the standard."""

import re

import pytest

from gen.audit.support import edited, findings, line_of
from openpmd_gen.model import with_bodies

BASE, ED_PIC = "STANDARD-2.0-draft.md", "EXT_ED-PIC-1.1.md"


@pytest.mark.parametrize(
    ("name", "against", "entries"),
    [
        (BASE, "2.0.0", 40),
        (ED_PIC, "ED-PIC@1.1.0", 39),
        ("EXT_ParticleWeighting.md", "ParticleWeighting", 3),
        ("EXT_ED-PIC-early-draft.md", "ED-PIC-early", 29),
    ],
)
def test_each_text_agrees_with_its_schema(audit, texts, name, against, entries):
    status, output = audit((texts / name).read_bytes(), against)
    assert (status, findings(output)) == (0, [])
    assert f"of {entries} entries" in output
    assert "no longer apply" not in output


@pytest.mark.parametrize(
    ("name", "proposal", "entries"),
    [
        ("213-EXT_NRAYTRACING.md", "nraytracing", 7),
        ("218-EXT_MD.md", "md", 10),
        ("252-EXT_MeshRefinement.md", "mesh_refinement", 1),
        ("282-STANDARD.md", "path_lists", 39),
        ("295-EXT_RHINO.md", "rhino", 27),
        ("SpeciesType-next.md", "species_type_next", 1),
    ],
)
def test_each_proposal_agrees_with_its_text(audit, texts, name, proposal, entries):
    text = (texts / "proposals" / name).read_bytes()
    status, output = audit(text, proposal, None, "--proposal", proposal)
    assert (status, findings(output)) == (0, [])
    assert f"of {entries} entr" in output
    assert "not adopted" in output
    assert "no longer apply" not in output


def test_a_new_attribute_a_new_value_and_a_changed_type_are_seen(audit, texts):
    text = (texts / BASE).read_text(encoding="utf-8")
    text = edited(text, "- `dt`\n   - type: *(floatX)*", "- `dt`\n   - type: *(uint32)*")
    text = edited(text, "      - `other`\n", "      - `other`\n      - `toroidal`: a ring\n")
    entry = "  - `gridRotation`\n    - type: array of N *(floatX)*\n"
    text = edited(text, "  - `gridSpacing`\n", f"{entry}  - `gridSpacing`\n")
    status, output = audit(text.encode(), "2.0.0")
    assert status == 1
    assert findings(output) == [
        "different Iteration.dt, type",
        "different Mesh.geometry, values; new: toroidal",
        "new Mesh.gridRotation",
    ]
    for part in ("*(uint32)*", "`toroidal`", "`gridRotation`"):
        assert f"text.md:{line_of(text, part)}:" in output
    assert (
        "gridRotation:\n        type: floatX\n        shape: [N]\n        scope: required" in output
    )


def test_the_draft_differs_from_the_release_before_it(audit, texts):
    assert set(findings(audit((texts / BASE).read_bytes(), "1.1.0")[1])) >= {
        "different Series.openPMDextension, type",
        "different Series.iterationEncoding, values; new: variableBased",
        "different Mesh.gridUnitSI, shape",
        "different Component.unitSI, scope",
        "new Mesh.gridUnitDimension",
        "new Mesh.particleList",
        "new Species.meshList",
        "new Iteration.snapshot",
        "gone Mesh.dataOrder",
    }


def test_a_move_between_versions_is_seen(audit, texts):
    _, output = audit((texts / ED_PIC).read_bytes(), "ED-PIC@2.0.0")
    assert "different Species.particleBoundary, place" in findings(output)


def test_a_first_schema_holds_a_whole_extension(audit, texts):
    text = (texts / ED_PIC).read_bytes()
    _, schema = audit(text, None, None, "--new")
    status, output = audit(text, "ED-PICDraft", schema)
    assert "of 39 entries" in output
    assert (status, findings(output)) == (
        1,
        ["different ED-PICDraft, name", "different ED-PICDraft, id"],
    )


def test_every_line_with_a_demand_is_matched_or_listed(audit, texts):
    for path in sorted([*texts.glob("*[ED]*.md"), *texts.glob("proposals/[2S]*.md")]):
        lines = path.read_text(encoding="utf-8").split("\n")
        demands = {n for n, x in enumerate(lines, 1) if re.search(r"(?i)must|shall|required", x)}
        output = audit(path.read_bytes(), "2.0.0", None, "--verbose")[1]
        listed = re.split("that were matched:|Unread. ", output, maxsplit=1)[-1]
        assert demands <= set(map(int, re.findall(r"text\.md:(\d+)", listed))), path.name


def test_the_audit_knows_no_name_of_the_standard(checkout, model):
    schemas = [schema for standard in model.standards for schema in standard.schemas]
    nodes = [node for schema in schemas for node in with_bodies(schema.nodes)]
    names = {name for node in nodes for name in (*node.attributes, *node.children)}
    sources = (checkout / "generator" / "openpmd_gen" / "audit").glob("*.py")
    words = {word for path in sources for word in re.findall(r"\w+", path.read_text("utf-8"))}
    assert "audit" in words
    assert not {name for name in names & words if not name.islower()}
