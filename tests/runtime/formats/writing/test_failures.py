"""Interrupts, full disks, killed processes and scarce memory."""

import inspect
import os
import signal
import sys

import numpy as np
import pytest

from runtime.formats.writing.read_back import contents
from runtime.formats.writing.support import (
    add_iteration,
    every_format,
    run_python,
    whole_iterations,
    write,
)

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="uses limits and signals of Linux")


@every_format
@pytest.mark.parametrize("mode", ["create", "append"])
def test_ctrl_c_at_any_moment_leaves_whole_iterations(tmp_path, suffix, mode):
    """Interrupts at calls spread over a transaction, those from HDF5 into Python among them."""

    def attempt(file, moment):
        if mode == "append":
            write(file, [0]).close()
        sink = write(file, [] if mode == "append" else [0], mode)
        calls = 0

        def count(frame, event, argument):
            nonlocal calls
            # Python drops an exception that is raised while it finalises a generator.
            is_plain = not frame.f_code.co_flags & inspect.CO_GENERATOR
            if event == "call" and is_plain and "formats" in frame.f_code.co_filename:
                calls += 1
                if calls == moment:
                    signal.raise_signal(signal.SIGINT)

        interrupted = False
        sys.setprofile(count)
        try:
            add_iteration(sink, 1)
            sink.commit()
        except KeyboardInterrupt:
            interrupted = True
        finally:
            sys.setprofile(None)
        sink.rollback()
        add_iteration(sink, 2)
        sink.commit()
        sink.close()
        return calls, interrupted, whole_iterations(file)

    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        calls, *outcome = attempt(tmp_path / f"all.{suffix}", 0)
        assert outcome == [False, [0, 1, 2]]
        for moment in range(1, calls, calls // 15):
            _, interrupted, found = attempt(tmp_path / f"{moment}.{suffix}", moment)
            assert interrupted
            assert found in ([0, 1, 2], [0, 2])
        assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    finally:
        signal.signal(signal.SIGINT, handler)


FILL_THE_DISK = """
for file, limit, size in zip(sys.argv[2:], [40_000, 70_001, 200_000], [5, 300, 4000]):
    sink = open_sink(file, mode=sys.argv[1])
    resource.setrlimit(resource.RLIMIT_FSIZE, (limit, resource.RLIM_INFINITY))
    try:
        for index in range(1, 1000):
            add_iteration(sink, index, size)
            sink.commit()
    except StorageError as error:
        print(index, error, flush=True)
    sink.close()
"""


@linux_only
@every_format
@pytest.mark.parametrize("mode", ["create", "append"])
def test_a_full_disk_keeps_every_commit(tmp_path, suffix, mode):
    files = [tmp_path / f"{name}.{suffix}" for name in "abc"]
    for file in files if mode == "append" else []:
        write(file, [0]).close()
    result = run_python(FILL_THE_DISK, mode, *files)
    assert result.returncode == 0
    # BP4 itself prints a warning about the step that is then cut off.
    assert suffix == "bp4" or not result.stderr
    for file, line in zip(files, result.stdout.splitlines(), strict=True):
        failed = int(line.split()[0])
        assert "too large" in line
        assert failed > 1
        assert whole_iterations(file) == list(range(mode == "create", failed))
    assert sorted(tmp_path.iterdir()) == files


KILL = """
sinks = [open_sink(file, mode=mode) for file, mode in zip(sys.argv[1::2], sys.argv[2::2])]
for sink in sinks:
    add_iteration(sink, 1, 3000)
    sink.commit()
    add_iteration(sink, 2, 3000)
os.kill(os.getpid(), signal.SIGKILL)
"""


@linux_only
@every_format
def test_a_killed_writer_leaves_what_was_there(tmp_path, suffix):
    new, replaced, grown = (tmp_path / f"{name}.{suffix}" for name in "abc")
    write(replaced, [0]).close()
    write(grown, [0]).close()
    result = run_python(KILL, new, "create", replaced, "overwrite", grown, "append")
    assert result.returncode == -signal.SIGKILL
    assert not new.exists()
    assert whole_iterations(replaced) == whole_iterations(grown) == [0]
    write(grown, [3], "append").close()
    assert whole_iterations(grown) == [0, 3]


STOP_IN_CLOSE = """
def stop(frame, event, function):
    global moment
    if event == "c_call" and function.__name__ in ("write", "fsync", "replace", "close"):
        moment -= 1
        if moment == 0:
            os.kill(os.getpid(), int(sys.argv[2]))

signal.signal(signal.SIGINT, signal.default_int_handler)
for number, file in enumerate(sys.argv[3:], 1):
    if os.fork() == 0:
        sink, moment = write(file, [1], sys.argv[1]), number
        sys.setprofile(stop)
        try:
            sink.close()
        except KeyboardInterrupt:
            os._exit(2)
        os._exit(0)
    print(os.waitstatus_to_exitcode(os.wait()[1]), flush=True)
"""


@linux_only
@pytest.mark.parametrize(
    ("suffix", "mode", "stop"),
    [
        ("h5", "overwrite", signal.SIGKILL),
        ("bp5", "append", signal.SIGKILL),
        ("h5", "append", signal.SIGINT),
    ],
)
def test_stopping_within_close_leaves_the_old_file_or_the_new(tmp_path, suffix, mode, stop):
    files = [tmp_path / f"{moment}.{suffix}" for moment in range(20)]
    for file in files:
        write(file, [0]).close()
    codes = list(map(int, run_python(STOP_IN_CLOSE, mode, int(stop), *files).stdout.split()))
    assert (len(codes), codes[0], codes[-1]) == (len(files), 2 if stop == signal.SIGINT else -9, 0)
    new = (0, 1) if mode == "append" else (1,)
    outcomes = {tuple(whole_iterations(file)) for file in files}
    assert outcomes == ({new} if stop == signal.SIGINT else {(0,), new})


@linux_only
def test_a_forked_child_leaves_the_file_to_its_parent(tmp_path):
    script = """
sink = open_sink(sys.argv[1])
add_iteration(sink, 0)
sink.commit()
if os.fork() == 0:
    sys.exit()
os.wait()
sink.close()
unclosed = open_sink(sys.argv[1], mode="append")
add_iteration(unclosed, 1)
unclosed.commit()
forgotten = write(sys.argv[1] + ".h5", [0])
"""
    result = run_python(script, tmp_path / "a.h5")
    assert (result.returncode, result.stderr) == (0, "")
    assert whole_iterations(tmp_path / "a.h5") == [0]
    assert os.listdir(tmp_path) == ["a.h5"]


PEAK = """
def peak():
    with open("/proc/self/status") as status:
        return int(status.read().partition("VmHWM:")[2].split()[0]) >> 10
sink = open_sink(sys.argv[1])
before, size = peak(), int(sys.argv[2])
sink.dataset("/x", (size >> 10, 1024), "f8")
sink.write("/x", np.broadcast_to(np.arange(size >> 10, dtype="f8")[:, None], (size >> 10, 1024)))
sink.commit()
sink.close()
print(peak() - before)
"""


@linux_only
@pytest.mark.parametrize(
    ("suffix", "size", "megabytes"),
    [
        ("h5", 2**25, 64),
        ("bp4", 2**25, 160),
        ("bp5", 2**25, 160),
        ("json", 3 * 2**20, 64),
        ("toml", 3 * 2**20, 64),
    ],
)
def test_memory_is_bounded(file, size, megabytes):
    result = run_python(PEAK, file, size)
    assert int(result.stdout) < megabytes
    if size > 2**24:
        assert np.all(contents(file)["/x"][1] == np.arange(size >> 10)[:, None])
    write(file, [0], "overwrite").close()
