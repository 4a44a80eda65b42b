import textwrap
from functools import cache

import pytest

from openpmd_gen import resolve
from openpmd_gen.cli.main import main

_standard_model = cache(resolve.load_model)


@pytest.fixture(scope="session")
def model():
    return _standard_model()


@pytest.fixture(scope="session")
def texts(test_data):
    return test_data / "standard"


@pytest.fixture
def audit(tmp_path, capsys, monkeypatch):
    """Run the command on a text, and give its exit status and output."""
    load = resolve.load_model
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(resolve, "load_model", lambda extra: _cached(load, extra))

    def run(text, against, schema=None):
        data = text if isinstance(text, bytes) else textwrap.dedent(text).encode()
        (tmp_path / "text.md").write_bytes(data)
        options = []
        if schema is not None:
            (tmp_path / "mine.yaml").write_text(schema, encoding="utf-8")
            options = ["--schema", "mine.yaml"]
        status = main(["audit", "text.md", "--against", against, *options])
        captured = capsys.readouterr()
        return status, captured.out + captured.err

    return run


_models = {}


def _cached(load, extra):
    """Most tests change only the text, and resolving takes far longer than an audit."""
    if not extra:
        return _standard_model()
    key = tuple(path.read_bytes() for path in extra)
    if key not in _models:
        _models[key] = load(extra)
    return _models[key]
