import gc
import os
import signal
import sys

import h5py
import numpy as np
import pytest

from openpmd_runtime.errors import StorageError
from openpmd_runtime.sinks import destination, open_sink
from runtime.sinks.read_back import contents
from runtime.sinks.support import (
    add_iteration,
    both_engines,
    every_format,
    label,
    run_python,
    stored_bytes,
    whole_iterations,
)

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="uses limits and signals of Linux")


def write(file, indices, mode="create", size=5):
    sink = open_sink(file, mode=mode)
    for index in indices:
        add_iteration(sink, index, size)
        sink.commit()
    return sink


@pytest.fixture
def file(tmp_path, suffix):
    return tmp_path / f"a.{suffix}"


@pytest.fixture(params=["atomic", "plain"])
def renaming(request, monkeypatch):
    if request.param == "plain":
        monkeypatch.setattr(destination, "_renameat2", lambda *_: False)


@every_format
def test_only_commits_appear_and_only_at_the_end(file, renaming):
    sink = write(file, [0])
    add_iteration(sink, 1)
    label(sink, "/data/0", time=9.0)
    sink.rollback()
    add_iteration(sink, 2)
    sink.commit()
    add_iteration(sink, 3)
    (hidden,) = os.listdir(file.parent)
    assert hidden.startswith(".")
    assert not any(map(str.isdigit, hidden))
    sink.close()
    sink.close()
    sink.abort()
    assert os.listdir(file.parent) == [file.name]
    assert whole_iterations(file) == [0, 2]
    with pytest.raises(StorageError, match="closed"):
        sink.group("/late")


@every_format
@pytest.mark.parametrize("mode", ["overwrite", "append"])
@pytest.mark.parametrize("ending", ["abort", "forget", "close without a commit"])
def test_an_unfinished_sink_leaves_the_old_file(file, mode, ending):
    write(file, [0]).close()
    before = stored_bytes(file)
    sink = write(file, [] if ending.startswith("close") else [1], mode)
    add_iteration(sink, 2)
    assert whole_iterations(file) == [0]
    if ending == "forget":
        del sink
        gc.collect()
    else:
        getattr(sink, ending.split()[0])()
    assert stored_bytes(file) == before
    assert os.listdir(file.parent) == [file.name]


@every_format
def test_modes(file, renaming):
    write(file, [0], "append").close()
    with pytest.raises(StorageError, match="exists already"):
        open_sink(file)
    sink = write(file, range(1, 20), "append")
    assert sink.exists("/data/0/x")
    with pytest.raises(StorageError, match="open elsewhere"):
        open_sink(file, mode="append")
    sink.close()
    assert whole_iterations(file) == list(range(20))
    file.chmod(0o750)
    link = file.with_name(f"link{file.suffix}")
    link.symlink_to(file)
    write(link, [30], "overwrite").close()
    assert whole_iterations(file) == [30]
    assert file.stat().st_mode & 0o777 == 0o750
    assert sorted(os.listdir(file.parent)) == [file.name, link.name]


@every_format
def test_a_file_that_appears_meanwhile_is_not_clobbered(file, renaming):
    sink = write(file, [0])
    write(file, [1]).close()
    with pytest.raises(StorageError, match="created by someone else") as caught:
        sink.close()
    assert whole_iterations(file) == [1]
    kept = caught.value.cause.rpartition(" as ")[2]
    os.rename(kept, other := file.with_stem("b"))
    assert whole_iterations(other) == [0]


@every_format
def test_a_folder_of_other_things_is_never_replaced(file):
    file.mkdir()
    (file / "thesis.tex").touch()
    with pytest.raises(StorageError, match=r"not a regular file|something other"):
        open_sink(file, mode="overwrite")


@every_format
def test_appending_to_rubbish_is_refused(file, suffix):
    if suffix.startswith("bp"):
        write(file, [0]).close()
    (file / "md.idx" if file.is_dir() else file).write_bytes(b"[rubbish" * 100)
    before = stored_bytes(file)
    with pytest.raises(StorageError):
        open_sink(file, mode="append")
    assert stored_bytes(file) == before
    assert os.listdir(file.parent) == [file.name]


@both_engines
def test_a_bp_file_keeps_its_engine(tmp_path, suffix):
    sink = open_sink(tmp_path / "a.bp", format=suffix)
    sink.commit()
    sink.close()
    sink = write(sink.file, [1], "append")
    sink.close()
    assert (sink.format, whole_iterations(sink.file)) == (suffix, [1])


@pytest.mark.parametrize("options", [{"userblock_size": 512}, {"libver": "latest"}])
def test_appending_to_hdf5_keeps_links_and_never_follows_them(tmp_path, options):
    file = tmp_path / "a.h5"
    with h5py.File(file, "w", **options) as old:
        old["outside"] = h5py.ExternalLink("b.h5", "/")
        old.attrs["note"] = "kept"
    sink = write(file, [0], "append")
    add_iteration(sink, 1)
    sink.rollback()
    add_iteration(sink, 2)
    with pytest.raises(StorageError, match="/outside is a link"):
        sink.group("/outside/x")
    sink.commit()
    sink.close()
    with h5py.File(file, "r+") as new:
        assert (new.attrs["note"], new.get("outside", getlink=True).filename) == ("kept", "b.h5")
        del new["outside"]
    assert whole_iterations(file) == [0, 2]


@pytest.mark.parametrize(
    ("suffix", "text"),
    [
        ("json", '{"mine": {"x": [0.10000000000000000001, null, "\\ud800"]}}'),
        ("toml", "[mine]\nx = [0.10000000000000000001, 1979-05-27, {a = true}]"),
    ],
)
def test_appending_to_text_keeps_foreign_values(file, text):
    file.write_text(text)
    write(file, [0], "append").close()
    assert text[text.index("[0.1") :].rstrip("}").replace(" ", "") in file.read_text().replace(
        " ", ""
    ).replace('"a"', "a")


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
            if event == "call" and "sinks" in frame.f_code.co_filename:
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
            assert found == [0, 1, 2] or (interrupted and found == [0, 2])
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
"""
    result = run_python(script, tmp_path / "a.h5")
    assert (result.returncode, result.stderr) == (0, "")
    assert whole_iterations(tmp_path / "a.h5") == [0]


PEAK = """
def peak():
    with open("/proc/self/status") as status:
        return int(status.read().partition("VmHWM:")[2].split()[0]) >> 10
sink = open_sink(sys.argv[1])
before, size = peak(), int(sys.argv[2])
sink.dataset("/x", (size,), "f8")
sink.write("/x", np.broadcast_to(1.0, (size,)))
sink.commit()
sink.close()
print(peak() - before)
"""


@linux_only
@pytest.mark.parametrize(
    ("suffix", "size", "megabytes"),
    [("h5", 2**25, 64), ("bp4", 2**25, 160), ("bp5", 2**25, 160), ("json", 3 * 2**20, 64)],
)
def test_memory_is_bounded(file, size, megabytes):
    result = run_python(PEAK, file, size)
    assert int(result.stdout) < megabytes
    if size > 2**24:
        assert np.all(contents(file)["/x"][1] == 1)
    write(file, [0], "overwrite").close()
