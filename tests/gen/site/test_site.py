"""The real site, with an invented extension, as files and in a browser."""

import functools
import http.server
import os
import re
import shlex
import shutil
import threading
from contextlib import chdir

import pytest

import openpmd_schema
from gen.targets.docs.support import HOSTILE, Document, assert_text_survives
from openpmd_gen.cli.main import main
from openpmd_runtime import readers

pytest.importorskip("zensical")


@pytest.fixture(scope="module")
def publishing(checkout):
    return (checkout / "docs/publishing.md").read_text()


@pytest.fixture(scope="module")
def site(tmp_path_factory, checkout, invented_schema, publishing):
    folder = tmp_path_factory.mktemp("www") / "project"
    for part in ("schemas", "templates", "docs/images"):
        shutil.copytree(checkout / part, folder / part)
    for page in (checkout / "docs").glob("*.md"):
        shutil.copy(page, folder / "docs")
    (folder / "mine/docs").mkdir(parents=True)
    (folder / "mine/docs/about.md.j2").write_text("# About {{ package }}\n")
    command = shlex.split(re.search("(?m)^openpmd-gen (site.*)", publishing)[1])
    options = ["--schema", str(invented_schema), "--package", "mine", "--templates", "mine"]
    with chdir(folder):
        assert main([*command, *options]) == 0
    return folder / "site"


def read(site, path):
    return Document((site / path).read_text())


def test_the_addresses_in_the_manual_exist(site, publishing):
    table = publishing.split("## Addresses")[1].split("\n## ")[0]
    addresses = re.findall(r"`(\w+/[\w-]+\.html)#?([\w.]*)`", table)
    assert len(addresses) >= 7
    for path, anchor in addresses:
        assert anchor in ("", *read(site, path).ids)


def test_the_navigation_has_every_page(site):
    links = {link.removeprefix("./") for link in read(site, "index.html").links}
    assert {file.relative_to(site).as_posix() for file in site.rglob("*.html")} <= links
    assert {"about.html", "manual/publishing.html", "v1_0/probe.html", "changes/v1_1.html"} <= links
    assert ("code", "mine.v1_1.probe") in read(site, "v1_1/probe.html").texts


def menu(site):
    """The links of the side menu, each once."""
    html = (
        (site / "index.html").read_text().partition("md-nav--primary")[2].partition("<article")[0]
    )
    return list(dict.fromkeys(link.removeprefix("./") for link in Document(html).links))


def test_the_menus_have_the_release_first_and_the_manual_in_the_order_of_its_index(site, checkout):
    folders = dict.fromkeys(link.partition("/")[0] for link in menu(site) if link.startswith("v"))
    assert list(folders) == ["v1_1", "v2_0", "v1_0"]
    index = (checkout / "docs/README.md").read_text()
    listed = re.findall(r"(?m)^(?:\||-) \[.+?\]\(([\w-]+)\.md\)", index)
    shown = [link for link in menu(site) if link.startswith("manual/")]
    assert shown == [f"manual/{name}.html" for name in ("index", *listed)]
    assert all(title in (site / "index.html").read_text() for title in re.findall("## (.+)", index))


def test_the_front_page_is_an_introduction(site):
    assert ("code", "pip install .") in read(site, "index.html").texts
    assert "v1_0/probe.html" in {link.lstrip("./") for link in read(site, "reference.html").links}


def test_formulas_are_typeset(site):
    assert '<mtext class="name">gridSpacing</mtext>' in (site / "v1_1/base-meshes.html").read_text()
    for page in site.glob("v*/[!p]*.html"):
        assert not re.search(r"\$<code>|\\(mathtt|theta|cdot)", page.read_text()), page


def test_the_api_has_what_the_package_exports_and_what_that_leads_to(site):
    names = {n for n in openpmd_schema.__all__ if not re.fullmatch(r"v\d_\d", n)}
    assert names <= set(read(site, "api/index.html").ids)
    reading = read(site, "api/reading.html")
    assert {"Series.track", "MeshComponent.coordinates", "Tracks"} <= set(reading.ids)
    summary = readers.MeshComponent.coordinates.__doc__.partition("\n")[0]
    assert any(text.startswith(summary) for _, text in reading.texts)
    typed = read(site, "api/v1_1/ed_pic.html")
    assert {"create", "Meshes.field_solver", "MeshesWriter.add_e"} <= set(typed.ids)
    assert any(re.match(r"(?s)add_e\(.*Unpack\[", text) for _, text in typed.texts)
    probe = read(site, "api/v1_0/probe.html")
    assert any(HOSTILE[3] in text for _, text in probe.texts)
    assert "b" not in probe.tags


@pytest.mark.parametrize("name", ["index", "reading", "writing"])
def test_each_field_of_the_api_is_described(site, name):
    text = (site / f"api/{name}.html").read_text()
    rows = re.findall(r"(?s)<tr>\s*<td><a id=\"([\w.]+)\"(.*?)</tr>", text)
    assert rows
    assert [anchor for anchor, cells in rows if re.search(r"<td[^>]*></td>\s*$", cells)] == []


def test_schema_text_stays_text(site):
    document = read(site, "v1_0/probe.html")
    for text in HOSTILE:
        assert_text_survives(document, text)
    assert "b" not in document.tags
    assert "<script>alert" not in (site / "index.html").read_text()


@pytest.fixture(scope="module")
def address(site):
    """The site is two folders below the root of the server."""

    class Quiet(http.server.SimpleHTTPRequestHandler):
        def log_message(self, *arguments):
            pass

    handler = functools.partial(Quiet, directory=site.parent.parent)
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/project/site/"
        server.shutdown()


@pytest.fixture(scope="module")
def browser():
    if not (chromium := shutil.which("chromium")):
        pytest.skip("needs chromium")
    driver = pytest.importorskip("playwright.sync_api")
    with driver.sync_playwright() as playwright:
        yield playwright.chromium.launch(
            executable_path=chromium,
            chromium_sandbox=os.geteuid() != 0,
            args=[
                "--disable-background-networking",
                "--no-proxy-server",
                "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
            ],
        )


@pytest.fixture
def page(browser):
    """A tab in which no request may fail, no script may break and no dialog may open."""
    page, faults = browser.new_page(), []
    page.on("pageerror", faults.append)
    page.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))
    page.on("response", lambda response: response.status >= 400 and faults.append(response.url))
    page.on("request", lambda r: r.url.startswith(("https:", "//")) and faults.append(r.url))
    yield page
    page.close()
    assert not faults


def search(page, start, words):
    page.goto(start)
    page.get_by_role("button", name="Search").first.click()
    page.get_by_placeholder("Search").fill(words)
    return page.locator("ol a[href*='#']:has(h2)")


@pytest.mark.parametrize("origin", ["server", "disk"])
def test_search_leads_to_an_entry(page, site, address, origin):
    start = address if origin == "server" else f"{site.as_uri()}/"
    search(page, f"{start}index.html", "fieldSolver").first.click()
    page.wait_for_url(f"{start}v1_1/ed_pic-fields.html*#Meshes.fieldSolver")
    heading = page.locator("h3:target")
    assert heading.inner_text().startswith("Meshes.fieldSolver")
    page.wait_for_function("document.querySelector(':target').getBoundingClientRect().top < 250")
    assert "Meshes.field_solver" in page.locator("h3:target + div").inner_text()


def test_search_shows_schema_text_as_text(page, address):
    result = search(page, address, "text3").first
    assert "<script>alert(1)</script> <b>x</b>" in result.inner_text()


def test_the_picture_leads_to_its_nodes(page, address):
    page.goto(f"{address}v1_1/ed_pic.html")
    page.locator(".hierarchy a", has_text="Iteration").click()
    page.wait_for_url(f"{address}v1_1/base-series.html#Iteration")


@pytest.mark.parametrize(
    ("anchor", "home"),
    [("mesh.gridSpacing.shape", "base-meshes"), ("object.kind", "validator-notes")],
)
def test_an_anchor_of_the_main_page_leads_on_to_its_entry(page, address, anchor, home):
    page.goto(f"{address}v1_1/base.html#{anchor}", wait_until="commit")
    page.wait_for_url(f"{address}v1_1/{home}.html#{anchor}")
    assert page.locator(":target + code").inner_text() == anchor


def test_a_node_leads_to_itself_in_another_version(page, address):
    page.goto(f"{address}v1_1/base-meshes.html#Mesh")
    page.locator("h2:target + div").get_by_role("link", name="2.0.0 (draft)").click()
    page.wait_for_url(f"{address}v2_0/base-meshes.html#Mesh")


def test_the_theme_can_be_switched(page, address):
    page.goto(address)
    colour = "getComputedStyle(document.body).backgroundColor"
    light = page.evaluate(colour)
    page.get_by_title("Switch to the dark theme").click()
    page.wait_for_function(f"light => {colour} != light", arg=light)


@pytest.mark.parametrize(
    "path",
    [
        "v2_0/beam_physics-field-maps.html",
        "changes/v2_0.html",
        "v2_0/beam_physics-beam-records.html",
    ],
)
def test_a_phone_need_not_scroll_sideways_to_read(page, address, path):
    page.set_viewport_size({"width": 390, "height": 800})
    page.goto(address + path)
    edges = page.locator("article :is(h2, h3, li, .formula, [data-prose] td)").evaluate_all(
        "all => all.map(element => element.getBoundingClientRect().right)"
    )
    assert max(edges) <= 390


def test_a_phone_shows_the_head_of_a_table_whose_cells_have_no_labels(page, address):
    page.set_viewport_size({"width": 390, "height": 800})
    page.goto(f"{address}v1_1/base-modes.html")
    assert page.locator("th", has_text="Index on the mode axis").is_visible()
