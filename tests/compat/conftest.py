"""An earlier release, taken from the history of this repository."""

import io
import os
import re
import subprocess
import sys
import tarfile

import pytest

RELEASE = "4c84221"


@pytest.fixture(scope="session")
def release(checkout, tmp_path_factory):
    """Its generator, schemas, templates and manual. `own/` has the manual's sample extensions."""
    command = ["git", "archive", RELEASE, "generator", "schemas", "templates", "docs"]
    try:
        archive = subprocess.run(command, cwd=checkout, capture_output=True, check=True).stdout
    except (OSError, subprocess.CalledProcessError):
        pytest.skip(f"this needs git, and a clone that has the commit {RELEASE}")
    folder = tmp_path_factory.mktemp("release")
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        for member in filter(tarfile.TarInfo.isfile, files):
            (folder / member.name).parent.mkdir(parents=True, exist_ok=True)
            (folder / member.name).write_bytes(files.extractfile(member).read())
    manual = (folder / "docs/schema-language.md").read_text(encoding="utf-8")
    (folder / "own").mkdir()
    for number, text in enumerate(re.findall(r"(?ms)^```yaml\n(.*?)^```$", manual)):
        (folder / f"own/{number}.yaml").write_text(text, encoding="utf-8")
    return folder


@pytest.fixture(scope="session")
def old_package(release):
    """The folder of a package that the generator of that release has written."""
    command = ["-m", "openpmd_gen", "generate", "--schema", "own", "--package", "old_package"]
    environment = os.environ | {"PYTHONPATH": str(release / "generator")}
    subprocess.run([sys.executable, *command], cwd=release, env=environment, check=True)
    return release / "generated/python/old_package"
