"""Damaged metadata and damaged compressed blocks give errors, and nothing else."""

import json
import random
import subprocess
import sys

import pytest

import openpmd_schema as pmd
import samples
from runtime.formats.adios.support import both_engines, simulate

# In a process of its own, with little memory: a failure here would be a crash.
SPOIL = """
import pathlib, random, resource, sys
from openpmd_runtime.errors import OpenPMDError
from openpmd_runtime.formats import open_store
resource.setrlimit(resource.RLIMIT_DATA, (2 << 30, 2 << 30))

def visit(node):
    node.attributes()
    for name in node.children():
        visit(node.child(name))
    if not node.is_group:
        node.chunks, node.written_regions()
        node.read(tuple(slice(0, min(extent, 999), 1) for extent in node.shape))

folder, chance, refused = pathlib.Path(sys.argv[1]), random.Random(1), 0
for file in sorted(folder.glob("*[0x]")):
    saved = file.read_bytes()
    for _ in range(int(sys.argv[2])):
        at, size = chance.randrange(len(saved)), chance.choice([1, 1, 1, 4, 8, 64])
        patch = chance.choice([bytes(size), b"\\xff" * size, chance.randbytes(size)])
        file.write_bytes((saved[:at] + patch + saved[at + size :])[: len(saved)])
        try:
            store = open_store(folder)
            for root in store.root(), *store.steps():
                visit(root)
        except OpenPMDError as error:
            assert folder.name in str(error)
            refused += 1
    file.write_bytes(saved)
print(refused)
"""


@both_engines
def test_altered_bytes_raise_only_our_errors(tmp_path, engine):
    simulate(path := tmp_path / f"a.{engine}", [0, 1], 1)
    done = subprocess.run([sys.executable, "-c", SPOIL, path, "200"], capture_output=True)
    assert (done.returncode, done.stderr) == (0, b"")
    assert int(done.stdout) > 100


@both_engines
def test_every_command_exits_with_2_and_names_the_folder(tmp_path, engine):
    simulate(path := tmp_path / f"run.{engine}", [0, 1, 2], 1)
    saved = (path / "md.0").read_bytes()
    for kept in random.Random(1).sample(range(len(saved) - 200), 6):
        (path / "md.0").write_bytes(saved[:kept].ljust(len(saved), b"\0"))
        for command in ["show", path], ["convert", path, tmp_path / "a.h5"]:
            status, _, errors = samples.run(*command)
            assert (status, f"{path}: md.0 is damaged" in errors) == (2, True)
    status, output, _ = samples.run("validate", path, "--deep", "--format", "json")
    assert status == 2
    assert [finding["file"] for finding in json.loads(output)["findings"]] == [str(path)]


def test_a_gap_in_the_step_numbers_of_bp4(tmp_path):
    simulate(path := tmp_path / "a.bp4", [0, 1, 2], 1)
    with open(path / "md.idx", "r+b") as index:
        index.seek(128)
        index.write(b"\7")
    with pytest.raises(pmd.StorageError, match="step 2 has the number 7"):
        pmd.open(path)
