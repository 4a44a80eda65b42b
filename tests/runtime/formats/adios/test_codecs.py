"""Compressed blocks, as openPMD-api writes them."""

import sys

import numpy as np
import pytest

import openpmd_schema as pmd
import samples
from openpmd_runtime.errors import MissingExtraError
from openpmd_runtime.formats.adios.codecs import ForeignOperator
from runtime.formats.adios.support import api, api_series, both_engines, store_mesh

WAVE = np.sin(np.arange(5 * 6 * 7 * 8) / 50)


def compressed(path, values, operator, **parameters):
    """Two blocks, which meet on the first axis."""
    series = api_series(path, dataset={"operators": [{"type": operator, "parameters": parameters}]})
    half, rest = len(values) // 2, [0] * (values.ndim - 1)
    for start, block in (0, values[:half]), (half, values[half:]):
        store_mesh(series.iterations[0], block, shape=values.shape, start=[start, *rest])
    position = series.iterations[0].particles["e"]["position"]["x"]
    position.reset_dataset(api.Dataset(WAVE.dtype, WAVE.shape))
    position.store_chunk(WAVE)
    series.close()
    return pmd.open(path)[0].meshes["rho"]


@both_engines
@pytest.mark.parametrize(
    ("values", "parameters"),
    [
        (WAVE.reshape(30, 56), {"compressor": "zstd", "doshuffle": "BLOSC_BITSHUFFLE"}),
        (np.arange(4000, dtype="u2"), {"compressor": "lz4", "clevel": "9"}),
        (WAVE[:4], {}),
        (np.random.default_rng(1).integers(0, 256, 3000, "u1"), {"clevel": "1"}),
    ],
    ids=["zstd", "lz4", "too small to pack", "noise"],
)
def test_blosc(tmp_path, engine, values, parameters):
    rho = compressed(tmp_path / f"a.{engine}", values, "blosc", **parameters)
    np.testing.assert_array_equal(rho[...], values, strict=True)
    np.testing.assert_array_equal(rho[1::3], values[1::3], strict=True)


@both_engines
@pytest.mark.parametrize("mode", [("accuracy", "1e-4"), ("rate", "20"), ("precision", "20")])
@pytest.mark.parametrize(
    "values",
    [
        WAVE.astype("f4"),
        WAVE.reshape(30, 1, 56),
        WAVE.reshape(10, 21, 8) * (1 + 2j),
        WAVE.reshape(6, 5, 7, 8),
    ],
    ids=["1", "2", "3 complex", "4"],
)
def test_zfp_gives_the_very_values_of_adios2(tmp_path, engine, values, mode):
    rho = compressed(path := tmp_path / f"a.{engine}", values, "zfp", **dict([mode]))
    peer = api.Series(str(path), api.Access.read_only)
    expected = peer.iterations[0].meshes["rho"].load_chunk()
    peer.close()
    np.testing.assert_array_equal(rho[...], expected, strict=True)
    np.testing.assert_allclose(rho[...], values, atol=0.01)


@pytest.mark.parametrize(
    ("package", "operator", "parameters"),
    [("imagecodecs", "blosc", {}), ("zfpy", "zfp", {"rate": "8"})],
)
def test_a_missing_codec_is_no_finding(tmp_path, monkeypatch, package, operator, parameters):
    rho = compressed(path := tmp_path / "a.bp5", WAVE, operator, **parameters)
    monkeypatch.setitem(sys.modules, package, None)
    with pytest.raises(MissingExtraError, match=r"a.bp5 is compressed with .* extra \[codecs\]"):
        rho[...]
    status, _, errors = samples.run("convert", path, tmp_path / "copy.h5")
    assert (status, "[codecs]" in errors) == (2, True)
    assert not (tmp_path / "copy.h5").exists()


def test_an_operator_that_nothing_here_knows_is_no_finding(tmp_path):
    rho = compressed(path := tmp_path / "a.bp5", WAVE, "zfp", rate="8")
    content = (path / "data.0").read_bytes()
    (path / "data.0").write_bytes(content.replace(b"\7\1\0\0", b"\6\1\0\0"))
    with pytest.raises(MissingExtraError, match="with SZ, which the installed package adios2"):
        rho[...]


@both_engines
def test_blocks_that_are_left_to_the_library(tmp_path, monkeypatch, engine):
    """PyPI's ADIOS2 has no operator at all, so it is handed blocks that need none."""

    def refuse(*_):
        raise ForeignOperator("SZ")

    series = api_series(path := tmp_path / f"a.{engine}", encoding="variable_based")
    for number in range(2):
        iteration = series.write_iterations()[number]
        for start in 0, 4:
            store_mesh(iteration, np.arange(4.0) + start + 10 * number, shape=[8], start=[start])
    series.close()
    monkeypatch.setattr("openpmd_runtime.formats.adios.blocks.BlockArray._read_block", refuse)
    assert pmd.open(path)[1].meshes["rho"][1::2].tolist() == [11, 13, 15, 17]
