"""A fork or a Ctrl-C in the middle of a read."""

import subprocess
import sys

import pytest

import samples

LOST_INTERRUPT = """import signal, sys, time, weakref
import openpmd_schema as pmd
signal.signal(signal.SIGINT, signal.default_int_handler)
pmd.open(sys.argv[1])
class Held: ...
held = Held()
reference = weakref.ref(held, lambda _: signal.raise_signal(signal.SIGINT))
try:
    del held
    for _ in range(2000):
        time.sleep(0.01)
except KeyboardInterrupt:
    print("stopped")
"""

# The thread stops in the first call of the given function, with whatever locks it has by then.
FORK = """import os, signal, sys, threading, time
import openpmd_schema as pmd
series, inside = pmd.open(sys.argv[1]), threading.Event()
def read():
    return series[list(series)[1]].meshes["rho"].si[::2].sum()
def pause(frame, event, _):
    code = frame.f_code
    if f"{os.path.basename(code.co_filename)}:{code.co_name}" == sys.argv[2]:
        sys.setprofile(None)
        inside.set()
        time.sleep(0.2)
threading.setprofile(pause)
threading.Thread(target=read).start()
assert inside.wait(30)
if not os.fork():
    signal.alarm(30)
    read()
    os._exit(0)
print(os.wait()[1])
"""


def run(script, *arguments, **options):
    command = [sys.executable, "-c", script, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, check=True, **options)


def test_ctrl_c_in_a_callback_is_not_lost(tmp_path):
    result = run(LOST_INTERRUPT, samples.write(tmp_path / "a.h5"))
    assert (result.stdout, result.stderr) == ("stopped\n", "")


@pytest.mark.parametrize(
    "place",
    ["__init__.py:open_store", "extents.py:extent", "store.py:_read", "datasets.py:<module>"],
)
def test_a_child_reads_whatever_another_thread_was_doing(tmp_path, monkeypatch, place):
    monkeypatch.setenv("OPENPMD_SCHEMA_NO_HEADER_CACHE", "1")
    assert run(FORK, samples.write_series(tmp_path), place).stdout == "0\n"
