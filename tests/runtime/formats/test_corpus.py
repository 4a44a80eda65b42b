"""The corpus gives its checksums through the storage layer alone."""

import csv

import numpy as np
import pytest

from openpmd_runtime.errors import StorageError
from openpmd_runtime.formats import is_store, open_store


def datasets(node):
    assert all(value.kind != "other" for value in node.attributes().values())
    if not node.is_group:
        yield node
    for name in node.children():
        if name != "particlePatches":
            yield from datasets(node.child(name))


def whole(node):
    return node.read(tuple(slice(0, extent, 1) for extent in node.shape))


@pytest.mark.parametrize("suffixes", [(".json",), (".toml",), (".bp", ".bp4", ".bp5")])
def test_checksums(corpus, suffixes):
    with open(corpus / "MANIFEST.tsv") as manifest:
        rows = [r for r in csv.DictReader(manifest, delimiter="\t") if r["path"].endswith(suffixes)]
    assert rows
    for row in rows:
        assert is_store(corpus / row["path"])
        steps = open_store(corpus / row["path"]).steps()
        nodes = [node for step in steps for node in datasets(step) if all(node.shape)]
        if not row["checksum"]:
            with pytest.raises(StorageError, match="template"):
                whole(nodes[0])
            continue
        sums = [np.nansum(np.abs(np.ma.filled(whole(node), 0) + np.float64(0))) for node in nodes]
        checksum = sum(np.log(total) for total in sums if total)
        expected = int(row["arrays"]), pytest.approx(float(row["checksum"]), abs=1e-4)
        assert (len(nodes), checksum) == expected, row["path"]
