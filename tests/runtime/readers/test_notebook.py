"""What a user meets at a prompt: times, paths, repr, operators, completion and the HTML view."""

import os
import shutil
import subprocess
import sys

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import openpmd_schema as pmd
import samples
from samples import FIELD, edited, put

HOSTILE = '<img src=x onerror="alert(1)"><script>alert(2)<\\script> $a$ &amp; \x1b[2J'


def test_iterations_by_time(tmp_path):
    series = pmd.open(samples.write_series(tmp_path))
    assert_allclose(series.times, [0, 5e-14, 1e-13])
    assert (series.first.number, series.last.number) == (0, 200)
    asked = (-1, 2.4e-14, np.float32(2.6e-14), 1e300)
    assert [series.at_time(time).number for time in asked] == [0, 0, 100, 200]
    series.times[:] = 0
    samples.write_series(tmp_path, [300])
    series.refresh()
    assert_allclose(series.times, [0, 5e-14, 1e-13, 1.5e-13])
    for time in (np.nan, "1", None, [1, 2]):
        with pytest.raises(pmd.UsageError, match="in seconds"):
            series.at_time(time)


def test_times_need_not_ascend_or_be_known(path):
    with edited(path, numbers=(1, 2, 3)) as file:
        put(file["data/1"], time=np.nan)
        put(file["data/2"], time=9.0)
    assert [pmd.open(path).at_time(t).number for t in (0, 1)] == [3, 2]


def test_an_empty_series_has_no_first_iteration(path):
    series = pmd.open(samples.write(path, numbers=()))
    assert series.times.shape == (0,)
    for ask in (lambda: series.first, lambda: series.last, lambda: series.at_time(0)):
        with pytest.raises(pmd.MissingKeyError, match="no iterations"):
            ask()


def test_a_path_gives_a_component(path):
    it = pmd.open(samples.write(path))[10]
    electrons = it.particles["electrons"]
    assert electrons["momentum/y"] == electrons["momentum"]["y"]
    assert it.meshes.get("E/x") == it.meshes["E"]["x"]
    assert "momentum/y" in electrons
    for name in ("momentum/z", "momentum/", "/x", "charge/x", "nothing/x", "momentum/x/x"):
        assert name not in electrons
        with pytest.raises(pmd.MissingKeyError):
            electrons[name]


def test_repr_shows_shape_unit_geometry_and_time(path):
    meshes = pmd.open(samples.write(path))[10].meshes
    where = "cartesian (y, x), t = 5e-15 s"
    assert repr(meshes["E"]) == f"<Mesh /data/10/meshes/E [x, y] (3, 4) in V/m, {where}>"
    assert repr(meshes["rho"]).endswith(f"rho (3, 4) float64 [2 C/m^3], {where}>")
    assert repr(meshes["E/x"]).endswith(f"x (3, 4) float32 [1e+09 V/m], {where}>")
    assert repr(meshes["E/x"].si).endswith(f"x (3, 4) float64 [V/m], {where}, in SI>")


@pytest.mark.parametrize("use", ["a * 2", "2.0 - a", "a == 1", "a != 1", "a > 0", "-a", "a + a"])
def test_operators_say_to_slice_first(path, use):
    meshes = pmd.open(samples.write(path))[10].meshes
    for a in (meshes["E"], meshes["rho"], meshes["E/x"], meshes["E/x"].si):
        with pytest.raises(TypeError, match=r"Slice it first: .*\[\.\.\.\]") as caught:
            eval(use, {"a": a})
        assert isinstance(caught.value, pmd.OpenPMDError)


def test_readers_still_compare_and_combine_with_arrays(path):
    meshes = pmd.open(samples.write(path))[10].meshes
    x = meshes["E/x"]
    assert x == meshes["E/x"] and x != meshes["E/y"] and x not in (None, "x")
    assert len({x, meshes["E/x"], meshes["E"], meshes["E"], x.si}) == 3
    assert_array_equal(x * FIELD + np.float64(2) * x, FIELD**2 + 2 * FIELD)
    assert (x == FIELD).all()


@pytest.mark.parametrize("module", [pmd.v1_1.ed_pic, pmd.v2_0.ed_pic, pmd.v2_0.wavefront])
def test_an_iteration_without_meshes_has_none_of_their_properties(path, module):
    is_wavefront = module is pmd.v2_0.wavefront
    with edited(path, "1.1.0" if module is pmd.v1_1.ed_pic else "2.0.0", (1, 2)) as file:
        del file["data/1/meshes"]
        file.create_group("data/1/meshes")
        put(file["data/2/meshes"], fieldSolver=None)
    series = module.open(path)
    name = "electric_field" if is_wavefront else "field_solver"
    assert getattr(series[1].meshes, name) is None
    with pytest.raises(pmd.OpenPMDError, match=r"electricField|fieldSolver"):
        getattr(series[2].meshes, name)


def test_ipython_completes_keys(path, tmp_path):
    pytest.importorskip("IPython")
    program = f"""
from IPython.core.completer import provisionalcompleter
from IPython.core.interactiveshell import InteractiveShell
shell = InteractiveShell.instance()
shell.run_cell("from openpmd_schema import open; s = open({str(samples.write(path))!r})")
shell.run_cell("it = s[10]")
for line in ('it.meshes["', 's[10].meshes["E"]["', 's.last.particles["electrons"]["pos'):
    with provisionalcompleter():
        print(*sorted(c.text.strip('"]') for c in shell.Completer.completions(line, len(line))))
"""
    environment = {**os.environ, "IPYTHONDIR": str(tmp_path)}
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, env=environment)
    assert done.stdout.decode().splitlines() == ["B E rho", "x y", "position positionOffset"], done


@pytest.mark.filterwarnings("ignore::openpmd_schema.OpenPMDWarning")
def test_the_html_views_keep_text_as_text(tmp_path):
    if not (chromium := shutil.which("chromium")):
        pytest.skip("needs chromium")
    driver = pytest.importorskip("playwright.sync_api")
    with edited(tmp_path / "<b>.h5") as file:
        file.move("data/10/meshes/E", f"data/10/meshes/{HOSTILE}")
        put(file[f"data/10/meshes/{HOSTILE}"], axisLabels=["</table>", "<i>"])
        for holder in (file, file["data/10"], file[f"data/10/meshes/{HOSTILE}"]):
            put(holder, **{"<svg onload=alert(3)>": "</details><u>"})
    series = pmd.open(tmp_path / "<b>.h5")
    it = series[10]
    shown = (series, it, it.meshes[HOSTILE], it.meshes[HOSTILE]["x"], it.particles["electrons"])
    with driver.sync_playwright() as playwright:
        arguments = ["--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND"]
        page = playwright.chromium.launch(
            executable_path=chromium, chromium_sandbox=os.geteuid() != 0, args=arguments
        ).new_page()
        page.set_content("".join(each._repr_html_() for each in shown))
        assert page.locator("body > div.openpmd").count() == len(shown)
        assert page.locator("img, script, svg, b, i, u").count() == 0
        first = page.locator("div.openpmd").first
        assert HOSTILE[:-4] in first.inner_text() and "[1e+09 V/m]" in first.inner_text()
        assert "</details><u>" not in first.inner_text()
        first.locator("summary").click()
        assert "</details><u>" in first.inner_text()
