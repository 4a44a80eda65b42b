"""The guide beside a schema: where its text goes, and how it is kept from going stale."""

import re

import pytest

from gen.resolve.support import BASE, head, write
from openpmd_gen.model.problems import SchemaError
from openpmd_gen.resolve import load_model
from openpmd_gen.targets.docs.files import render_docs
from openpmd_gen.targets.docs.pages import pages
from openpmd_gen.targets.templating import Templates

TEMPLATES = Templates()
NEXT = "standard: 2.0.0\nextends: 1.0.0\nnodes: {Series: {attributes: {count: null}}}\n"
MINE = "nodes: {Series: {attributes: {beamSize: {type: string, scope: optional, doc: D.}}}}"


def docs(folder, guides, **schemas):
    for name, text in {"base/guide/index.md": "# Base\n", **guides}.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
    model = load_model(folder=write(folder, base=BASE, **schemas))
    return render_docs(pages(model, "mine"), TEMPLATES)


def test_a_guide_splits_the_page_and_opens_its_nodes(tmp_path):
    files = docs(
        tmp_path,
        {
            "base/guide/index.md": "# Base\n\nSee [it](data.md#sizes), `scale` and `scale`.\n",
            "base/guide/data.md": "# Data\n\n## Sizes\n\n![A plan](plan.svg) `Series.mode`\n"
            "<!-- example one -->\n<!-- node Component -->\nIt has a `scale`.\n",
            "base/guide/plan.svg": "<svg/>",
            "base/guide/trees/one.1.0.txt": "/\n  @count = 1\n",
        },
    )
    main, data = files["v1_0/base.md"], files["v1_0/base-data.md"]
    assert "[it](base-data.md#sizes), [`scale`](base-data.md#Component.scale) and `scale`." in main
    assert "(../images/base-plan.svg) [`mode`](base.md#Series.mode)" in data
    assert files["images/base-plan.svg"] == "<svg/>"
    assert "```text\n/\n  @count = 1\n```" in data
    assert "Component\n\nAn array.\n\nIt has a [`scale`](#Component.scale).\n" in data
    assert "A factor." not in main


def test_conditions_choose_the_text_and_the_tree_of_each_version(tmp_path):
    text = (
        "<!-- before 2.0 -->\nold `mode`\n<!-- else -->\nnew\n<!-- with Mine -->\nmine\n"
        "<!-- end -->\n<!-- with Other -->\n`gone`\n<!-- end -->\n<!-- end -->\n"
        "<!-- example a -->\n<!-- example b -->\n"
    )
    trees = {f"mine/guide/trees/{name}.txt": name for name in ("a.1.0", "b.2.0")}
    files = docs(tmp_path, {"mine/guide/index.md": text, **trees}, two=NEXT, mine=head() + MINE)
    shown = {
        version: re.findall(
            r"(?m)^(?:old|new|mine|[ab]\.\d|This example.*)", files[f"{version}/mine.md"]
        )
        for version in ("v1_0", "v2_0")
    }
    assert shown["v1_0"] == ["old", "a.1", "b.2", "This example is a file of version 2.0."]
    assert shown["v2_0"] == ["new", "mine", "a.1", "b.2"]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("`scales`", 'nothing called "scales". Did you mean "scale"?'),
        ("`Series.scale`", 'nothing called "Series.scale"'),
        ("the beamSise of it", 'Did you mean "beamSize"?'),
        ("```python\nattrs['beamWidth']\n```", 'nothing called "beamWidth"'),
        ("$`\\mathtt{size}`$", 'nothing called "size"'),
        ("[a](#Series.mod)", 'no anchor "Series.mod". Did you mean "Series.mode"?'),
        ("[a](base.md#Series.beamSize)", 'openPMD 1.0.0 has no anchor "Series.beamSize"'),
        ("[a](gone.md)", 'no page "gone.md"'),
        ("![a](gone.svg)", 'no file "gone.svg"'),
        ("<!-- example gone -->", 'no example "gone"'),
        ("<!-- node Serie -->", 'no node "Serie". Did you mean "Series"?'),
        ("<!-- since 2.0 -->", "has no end"),
        ("<!-- since two -->\n<!-- end -->", '"two" is no version'),
        ("<!-- end -->", "belongs to no condition"),
    ],
)
def test_a_stale_name_or_link_stops_the_generator(tmp_path, line, message):
    with pytest.raises(SchemaError) as caught:
        docs(tmp_path, {"mine/guide/index.md": f"# Mine\n\n{line}\n"}, mine=head() + MINE)
    (problem,) = caught.value.problems
    assert message in str(problem)
    assert problem.position.file.endswith("mine/guide/index.md")
    assert problem.position.line == 3 + line.startswith("```")


def test_a_version_without_a_guide_borrows_one_and_is_not_blamed_for_it(tmp_path):
    files = docs(tmp_path, {"base/guide/index.md": "[a](#Series.count) `count`\n"}, two=NEXT)
    assert "written for version 1.0.0" in files["v2_0/base.md"]
    assert "\na `count`\n" in files["v2_0/base.md"]
    assert "written for version" not in files["v1_0/base.md"]


def test_every_schema_of_the_project_has_a_guide_of_its_own(checkout, reference):
    ours = [page for page in reference if page.schema.name != "Probe"]
    assert [page.path for page in ours if page.guide_version != page.schema.version] == []
    assert all(part.opening.text.strip() for page in ours for part in page.guide.pages.values())
    texts = "".join(file.read_text() for file in checkout.glob("schemas/**/guide/*.md"))
    assert set(re.findall("<!-- with (.*?) -->", texts)) <= {page.schema.name for page in ours}


def amended(folder, change):
    """The page of an extension with a guide, after an amendment in the folder `later`."""
    docs(folder / "first", {"mine/guide/index.md": "See `beamSize`.\n"}, mine=head() + MINE)
    write(folder / "later", patch=f"{head()}amends: true\n{change}")
    model = load_model([folder / "later/patch.yaml"], folder=folder / "first")
    return render_docs(pages(model, "mine"), TEMPLATES)["v1_0/mine.md"]


def test_an_amendment_keeps_the_guide_and_is_not_blamed_for_it(tmp_path):
    change = "nodes: {Series: {attributes: {beamSize: null}}}\n"
    assert "See `beamSize`." in amended(tmp_path, change)


def test_an_amendment_with_a_guide_replaces_the_other(tmp_path):
    (tmp_path / "later/patch/guide").mkdir(parents=True)
    (tmp_path / "later/patch/guide/index.md").write_text("New words.\n")
    text = amended(tmp_path, "")
    assert "New words." in text
    assert "See " not in text
