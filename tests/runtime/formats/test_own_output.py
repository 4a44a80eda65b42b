"""What the sinks write reads back."""

import numpy as np
import pytest

from openpmd_runtime.formats import open_store
from openpmd_runtime.formats.writing import attribute_from, open_sink

ATTRIBUTES = {
    "text": "é",
    "labels": ["x", "y"],
    "flag": True,
    "count": np.uint32(3),
    "single": np.float32(0.1),
    "z": np.array([1j, 2]),
    "seven": np.arange(7.0),
}


@pytest.mark.parametrize("suffix", ["h5", "json", "toml", "bp4", "bp5"])
def test_round_trip(tmp_path, suffix):
    if suffix.startswith("bp"):
        pytest.importorskip("adios2")
    path, codes = tmp_path / f"a.{suffix}", ["i1", "u8", "f4", "c16"]
    for code in codes:
        sink = open_sink(path, mode="append")
        sink.group(f"/{code}/empty")
        sink.dataset(f"/{code}/x", (2, 3), code)
        sink.write(f"/{code}/x", np.arange(6).reshape(2, 3).astype(code))
        stored = {
            name: sink.attribute(f"/{code}/x", name, attribute_from(value))
            for name, value in ATTRIBUTES.items()
        }
        sink.commit()
        sink.close()
    root = open_store(path).root()
    assert root.children() == tuple(sorted(codes))
    for code in codes:
        assert root.child(code).children() == ("empty", "x")
        node = root.child(code).child("x")
        values = node.read((slice(0, 2, 1), slice(0, 3, 1)))
        np.testing.assert_array_equal(values, np.arange(6).reshape(2, 3).astype(code), strict=True)
        assert {name: (a.kind, a.bits, a.shape, a.items) for name, a in stored.items()} == {
            name: (a.kind, a.bits, a.shape, a.items) for name, a in node.attributes().items()
        }
