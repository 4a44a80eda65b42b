import gc
import os

import h5py
import pytest

from openpmd_runtime.errors import StorageError
from openpmd_runtime.formats.writing import destination, open_sink
from runtime.formats.writing.support import (
    add_iteration,
    both_engines,
    every_format,
    label,
    stored_bytes,
    whole_iterations,
    write,
)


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
    assert (sink.format.name, whole_iterations(sink.file)) == (suffix, [1])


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
