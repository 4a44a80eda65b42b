import textwrap
from functools import cache
from pathlib import Path

import pytest

from openpmd_gen.audit import commands, trial
from openpmd_gen.cli.main import main
from openpmd_gen.resolve import load_model


@cache
def _model(contents, paths, proposals):
    return load_model(paths, proposals=proposals)


def _cached(paths, proposals):
    """Most tests change only the text, and resolving takes far longer than an audit."""
    return _model(tuple(map(Path.read_bytes, paths)), tuple(paths), tuple(proposals))


@pytest.fixture(scope="session")
def model():
    return _cached((), ())


@pytest.fixture(scope="session")
def texts(test_data):
    return test_data / "standard"


@pytest.fixture
def audit(tmp_path, capsys, monkeypatch):
    """Run the command on a text, and give its exit status and output.

    Trying a stub generates every target, so it is done only where a test asks for it.
    """
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(commands, "load_model", _cached)
    settle = trial.settle

    def run(text, against=None, schema=None, *options, since=None, try_stubs=False):
        for name, content in (("text.md", text), ("old.md", since), ("mine.yaml", schema)):
            if content is not None:
                data = content if isinstance(content, bytes) else textwrap.dedent(content).encode()
                (tmp_path / name).write_bytes(data)
        options += ("--against", against) if against else ()
        options += ("--schema", "mine.yaml") if schema else ()
        options += ("--since", "old.md") if since is not None else ()
        monkeypatch.setattr(trial, "settle", settle if try_stubs else lambda *_: None)
        status = main(["audit", "text.md", *options])
        captured = capsys.readouterr()
        return status, captured.out + captured.err

    return run
