import json
import posixpath
import re
from importlib import import_module
from operator import attrgetter

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gen.targets.docs.support import HOSTILE, as_github, assert_text_survives
from openpmd_gen.model import with_bodies
from openpmd_gen.resolve import load_model
from openpmd_gen.targets.docs import markdown, units
from openpmd_gen.targets.docs.files import render_docs
from openpmd_gen.targets.docs.pages import pages
from openpmd_gen.targets.docs.text import Code, Link
from openpmd_gen.targets.templating import Templates


@pytest.fixture(scope="module")
def documents(markdown_files):
    return {path: as_github(text) for path, text in markdown_files.items() if path[-3:] == ".md"}


def section(markdown_files, path, anchor):
    """The Markdown of one entry, without its parts, from whichever file of its schema has it."""
    texts = (text for name, text in markdown_files.items() if name.startswith(path[:-3]))
    mark = f'<a id="{anchor}"></a>'
    return next(text for text in texts if mark in text).split(mark)[1].split("\n#")[0]


def whole(documents, standard, schema):
    """The documents of a schema, and the validator notes of its version."""
    start = f"{standard.package}/{schema.module}"
    names = (f"{start}.md", f"{start}-", f"{standard.package}/validator-notes.md")
    return [document for path, document in documents.items() if path.startswith(names)]


def test_every_link_and_anchor_resolves(documents):
    count = 0
    for path, document in documents.items():
        assert len(set(map(str.lower, document.ids))) == len(document.ids), path
        for link in document.links:
            if not link.startswith("https://"):
                file, _, anchor = link.partition("#")
                target = posixpath.normpath(posixpath.join(posixpath.dirname(path), file))
                ids = documents[target if file else path].ids
                assert not anchor or anchor in ids, (path, link)
                count += 1
    assert count > 1000


def test_the_index_leads_to_every_page(documents):
    assert set(documents["README.md"].links) == documents.keys() - {"README.md"}


def test_every_rule_and_entry_is_on_its_page_or_one_that_it_builds_on(docs_model, documents):
    for standard in docs_model.standards:
        for schema in standard.schemas:
            stack = [d for s in (*schema.builds_on, schema) for d in whole(documents, standard, s)]
            ids = {name for document in stack for name in document.ids}
            cells = "\n".join(text for d in stack for tag, text in d.texts if tag == "td")
            for node in schema.nodes.values():
                assert {f"{node.name}.{k}" for k in (*node.attributes, *node.children)} <= ids
            for check in (c for node in with_bodies(schema.nodes) for c in node.checks):
                assert check.id in ids
                if check.kind in ("check", "function", "event"):
                    assert check.sentence.strip() in cells


def test_a_rule_that_repeats_its_entry_has_no_row(reference, documents):
    restating = ("missing", "type", "shape", "value", "fixed", "range", "child_missing")
    for page in reference:
        checks = [check for node in with_bodies(page.schema.nodes) for check in node.checks]
        for document in whole(documents, page.standard, page.schema):
            cells = {text for tag, text in document.texts if tag == "td"}
            assert not cells & {c.sentence for c in checks if c.kind in restating}


def test_every_anchor_of_a_schema_is_on_its_main_page(reference, documents):
    """Before the pages were split, all were there, and links to them must keep working."""
    for page in (page for page in reference if page.schema.name == "openPMD"):
        assert "mesh.gridSpacing.shape" in page.anchors
        assert page.anchors <= set(documents[page.path].ids)


def test_a_version_that_has_no_names_for_extensions_offers_none(markdown_files):
    declared = {
        path: re.search(r"\*\*Declared:\*\* (.*)", markdown_files[path])[1]
        for path in ("v1_1/ed_pic.md", "v1_1/wavefront.md", "v2_0/ed_pic.md", "v2_0/smilei.md")
    }
    assert declared["v1_1/ed_pic.md"].startswith("by the bit with the value `1` in [`openPMDext")
    assert declared["v1_1/wavefront.md"].startswith("by no file of version 1.1.0.")
    assert declared["v2_0/ed_pic.md"].startswith("by the name `ED-PIC` in")
    assert declared["v2_0/smilei.md"].startswith("by no file.")


def test_only_the_validator_notes_speak_of_a_source_text(documents):
    for path, document in documents.items():
        if not path.endswith(("validator-notes.md", "probe.md")):
            assert [t for _, t in document.texts if re.search(r"\b[Tt]he text\b", t)] == [], path


def test_a_rule_names_its_condition_once_and_only_its_words_are_defined(markdown_files):
    entry = section(markdown_files, "v1_1/base.md", "MeshComponent")
    assert "With thetaMode, the mode axis has an odd length. |" in entry
    assert "means" not in section(markdown_files, "v1_1/beam_physics.md", "ExternalFieldComponent")
    assert "Applies if the object is not a scalar" in section(
        markdown_files, "v1_1/base.md", "Component"
    )
    notes = markdown_files["v1_1/validator-notes.md"]
    assert 'Component.rank) | `if Mesh.geometry != "thetaMode": self.rank == Mesh.N` |' in notes
    assert "| `is_reversed` | [`ExternalFieldComponent`]" in notes


def test_the_changes_name_no_key_of_the_schema_language(checkout, documents):
    meta = (checkout / "schemas/meta.schema.json").read_text()
    keys = set(re.findall(r'"([a-z]+(?:_[a-z]+)+)"', meta))
    assert {"also_declared_as", "ids_are_unique"} <= keys
    for path in "changes/v1_1.md", "changes/v2_0.md":
        words = {word for _, text in documents[path].texts for word in re.findall(r"\w+", text)}
        assert words & keys == set()


@pytest.mark.parametrize(
    ("path", "anchor", "expected"),
    [
        ("v1_1/base.md", "Mesh.gridSpacing", "**Python:** `Mesh.grid_spacing`"),
        ("v1_1/base.md", "Mesh.gridSpacing", "an array of length [`N`](#Mesh)"),
        ("v1_1/base.md", "Mesh", "**N means:** the length of [`axisLabels`](#Mesh.axisLabels)"),
        ("v1_1/base.md", "Mesh.geometryParameters", 'required if geometry is "thetaMode"'),
        ("v1_1/base.md", "Mesh.geometry", "(https://doi.org/10.1016/j.jcp.2008.11.017)"),
        ("v1_1/base.md", "Mesh.geometry", "`mesh.geometry.reserved` (warning)"),
        ("v1_1/base.md", "ParticlePatches", "Checked only with `--deep`"),
        ("v1_0/base.md", "Iteration.meshes", "**Scope:** recommended\n"),
        ("v1_1/base.md", "Iteration.meshes", "**Scope:** required if [`Series.meshesPath`]"),
        ("v1_1/base.md", "Data", "Applies if the object is a constant and value is present."),
        (
            "v1_1/ed_pic.md",
            "Meshes",
            "| `string` | required, unless the group holds no mesh | The sch",
        ),
        ("v1_1/base.md", "Mesh", "(base-records.md#Record.timeOffset) | `floatX` | required | "),
        ("v1_1/base.md", "Mesh", "[2.0.0 (draft)](../v2_0/base-meshes.md#Mesh), [1.0.0]"),
        ("v2_0/particle_weighting.md", "Species.weighting", "may also be 1/m² `(-2, 0, 0, 0, 0, "),
        ("v2_0/base.md", "Component.unitSI", "**Default:** `1.0`"),
        ("v2_0/beam_physics.md", "Series.externalFields", "`Series.external_fields`"),
        ("v2_0/base.md", "Mesh.dataOrder", "**Scope:** removed."),
        ("v1_1/ed_pic.md", "Meshes.E", "is V/m `(1, 1, -3, -1, 0, 0, 0)`"),
        ("v1_1/ed_pic.md", "Species.position", "(base-particles.md#Species.position)"),
        ("v1_1/ed_pic_early.md", "Species.globalCellId", "**Replaced by:** positionOffset."),
        ("v1_1/ed_pic_early.md", "Species.particleGroups", "| `offsetX` | `uint64` |"),
        ("v1_1/smilei.md", "bits-ParticleId", "| `rank` | 55 to 32 | `0x00FFFFFF00000000` |"),
        ("v2_0/species_type.md", "grammar-SpeciesList", "`anti-muon`"),
        ("v2_0/beam_physics.md", "Species.positionOffset", "(without this extension: required)"),
        ("v2_0/beam_physics.md", "Species.positionOffset", "positionOffset.missing` (lifted)"),
        ("v2_0/beam_physics.md", "Species.speciesType", "(species_type.md#Species.speciesType)"),
        ("v1_1/base.md", "Series.machine", "[New in 1.1.0](../changes/v1_1.md#changes-base)"),
        ("v2_0/base.md", "Series.machine", "[New in 1.1.0]"),
        ("v2_0/base.md", "Mesh.gridUnitSI", "[Changed in 2.0.0]"),
        ("v2_0/base.md", "Mesh.dataOrder", "[Removed in 2.0.0]"),
        ("v2_0/base.md", "ParticleComponent", "other records. [New in 2.0.0]"),
        ("v2_0/validator-notes.md", "notes-base", "borrowed) | `not self.borrows_length` |"),
        ("v2_0/validator-notes.md", "notes-base", "`object.string.variableLength` | error |"),
        ("v2_0/ed_pic.md", "Species.particlePush", "[Changed in 1.1.0]"),
        ("v2_0/ed_pic.md", "Species.particleBoundary", "[Moved in 2.0.0]"),
        ("changes/v1_1.md", "changes-ed_pic", '"LLRK4" is new | readers | minor |'),
        (
            "changes/v2_0.md",
            "changes-base",
            "(../v2_0/base-meshes.md#Mesh.dataOrder) | it is gone.",
        ),
        ("changes/v2_0.md", "other-extensions", "**Unchanged:** [SpeciesType 2.0.0]"),
        ("v2_0/probe.md", "Series.author", "`series.author.missing` (lifted)"),
        ("v2_0/validator-notes.md", "notes-probe", r"(probe.md#Mesh.text0), type | a\|b |"),
    ],
)
def test_entries(markdown_files, path, anchor, expected):
    assert expected in section(markdown_files, path, anchor)


def test_every_python_name_is_in_the_bindings(reference):
    for page in (page for page in reference if page.schema.name != "Probe"):
        module = import_module(dict(page.facts)["Python"][0].text)
        for entry in (part for top in page.entries for part in (top, *top.parts)):
            if entry.python:
                assert attrgetter(entry.python.replace("[number]", ".__getitem__"))(module)


def test_an_extension_repeats_nothing_of_the_base(documents):
    ids = documents["v1_1/ed_pic.md"].ids
    assert "species.position.unitDimension.value" in ids
    assert not {"Series", "Mesh.gridSpacing", "species.position.missing"} & set(ids)


def test_wording_and_later_versions_leave_no_mark(markdown_files):
    assert "Changed in" not in section(markdown_files, "v2_0/base.md", "Mesh.axisLabels")
    assert "Changed in" not in section(markdown_files, "v1_1/base.md", "Mesh.gridUnitSI")
    assert not any("../changes/" in v for k, v in markdown_files.items() if k.startswith("v1_0/"))


def test_a_users_extension_has_its_own_changes(tmp_path):
    head = "extension: Mine\ntitle: T\ndoc: D.\n"
    entry = "{type: string, scope: optional, doc: D.}"
    (tmp_path / "a.yaml").write_text(
        f"{head}version: 0.1.0\nstandards: [1.1.0]\n"
        f"nodes: {{Mesh: {{attributes: {{old: {entry}}}}}}}"
    )
    (tmp_path / "b.yaml").write_text(
        f"{head}version: 0.2.0\nstandards: [2.0.0]\n"
        f"nodes: {{Mesh: {{attributes: {{new: {entry}}}}}}}"
    )
    files = render_docs(pages(load_model([tmp_path]), "mine"), Templates())
    assert "**New with this version:** [Mine 0.1.0]" in files["changes/v1_1.md"]
    changes = section(files, "changes/v2_0.md", "changes-mine")
    assert "(../v1_1/mine.md#Mesh.old)" in changes
    assert "(../v2_0/mine.md#Mesh.new)" in changes
    assert "[New in 0.2.0]" in section(files, "v2_0/mine.md", "Mesh.new")
    assert "`mine.v2_0.mine`" in files["v2_0/mine.md"]


def test_pages_give_status_and_credit(markdown_files):
    assert "**Status:** historical" in markdown_files["v1_0/ed_pic_early.md"]
    assert "the openPMD authors, under the licence CC-BY 4.0" in markdown_files["v1_1/base.md"]


@pytest.mark.parametrize("text", HOSTILE)
def test_schema_text_stays_text(documents, text):
    document = documents["v1_1/probe.md"]
    assert_text_survives(document, text)
    assert ("code", json.dumps(text)) in document.texts
    assert not document.tags & {"script", "b", "img", "s", "ol", "hr", "pre"}


def test_what_github_and_jekyll_read_after_markdown_is_defused(markdown_files):
    page = markdown_files["v1_1/probe.md"]
    assert "{{" not in page
    assert "{%" not in page
    assert markdown.escape("$x$ :smile:") == "<span>$</span>x<span>$</span> <span>:</span>smile:"
    assert markdown.escape("https://www.a.org") == r"https<span>:</span>//www\.a.org"


@given(st.text("\\`*_[]()<>&|~{}#$!:;/+-=.1 aé\n", min_size=1).filter(lambda t: t == t.strip()))
def test_any_text_survives_in_any_place(text):
    line = markdown.inline((text,))
    mixed = markdown.inline((text, Link("x", "y"), " ", Code(text)), {"y": ""})
    document = as_github(f"{line}\n\n- {line}\n\n| h | i |\n|---|---|\n| {line} | {mixed} |\n")
    assert {(tag, text) for tag in ("p", "li", "td", "code")} <= set(document.texts)
    assert ("td", f"{text}x {text}") in document.texts
    assert document.links == ["#y"]


def test_control_characters_are_shown():
    assert as_github(markdown.inline("a\x1b[2J\rb")).texts == [("p", r"a\x1b[2J\rb")]


@pytest.mark.parametrize(
    ("powers", "symbol"),
    [
        ((0, 0, 0, 0), "dimensionless"),
        ((1, 1, -3, -1), "V/m"),
        ((0, 1, -2, -1), "T"),
        ((-3, 0, 1, 1), "C/m³"),
        ((-2, 0, 0, 1), "A/m²"),
        ((1, 1, -1, 0), "kg·m/s"),
        ((-2, 0, -1, 0), "1/(m²·s)"),
        ((0.5, 0, -1.5, 0), "m^0.5/s^1.5"),
    ],
)
def test_unit_symbols(powers, symbol):
    assert units.symbol((*powers, 0, 0, 0)) == symbol


def test_departures_state_their_conditions_in_words(markdown_files):
    for version in ("v1_0", "v1_1", "v2_0"):
        text = markdown_files[f"{version}/validator-notes.md"].replace("\\", "")
        tables = re.findall(r"(?m)^\| Entry \| The text .*\n((?:\|.*\n)+)", text)
        assert 'float64[7], recommended if the name is "offset" or "extent"' in tables[0]
        assert not re.findall(r".*(?:==|!=|self\.|has\(|is_2d).*", "".join(tables))
