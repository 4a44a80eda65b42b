import json
from unittest import mock

import pytest

from gen.resolved_once import resolve_once
from gen.targets.docs.support import HOSTILE, invented_extension
from openpmd_gen.resolve import load_model
from openpmd_gen.targets.docs.files import render_docs
from openpmd_gen.targets.docs.pages import pages
from openpmd_gen.targets.templating import Templates


@pytest.fixture(scope="session", autouse=True)
def schemas_are_resolved_once():
    with mock.patch("openpmd_gen.resolve.resolve_schema", resolve_once):
        yield


@pytest.fixture(scope="session")
def invented_schema(tmp_path_factory):
    file = tmp_path_factory.mktemp("schema") / "probe.yaml"
    file.write_text(json.dumps(invented_extension(HOSTILE)))
    return file


@pytest.fixture(scope="session")
def docs_model(invented_schema):
    return load_model([invented_schema])


@pytest.fixture(scope="session")
def reference(docs_model):
    return pages(docs_model, "openpmd_schema")


@pytest.fixture(scope="session")
def markdown_files(reference):
    return render_docs(reference, Templates())
