"""Find the schema that a user names on the command line."""

import re

from openpmd_gen.model import BASE, Model, Schema
from openpmd_gen.model.names import version_key
from openpmd_gen.model.problems import GeneratorError, suggest

_VERSION = re.compile(r"[0-9]{1,9}\.[0-9]{1,9}(\.[0-9]{1,9})?")


def select(model: Model, name: str) -> Schema:
    """The schema that `2.0.0`, `2.0`, `NAME@1.1.0`, `NAME` or a proposal's name stands for.

    A name alone means its newest version. A revision only changes wording, so one that has no
    schema of its own means the schema of its minor version.
    """
    family, at, version = (BASE, "@", name) if _VERSION.fullmatch(name) else name.partition("@")
    schemas = every_schema(model)
    versions = [schema for schema in schemas if schema.name == family]
    # As `--extension` does, take any case and the name of the module.
    versions = versions or [s for s in schemas if family.lower() in (s.name.lower(), s.module)]
    versions = versions or [schema for schema in schemas if family in schema.proposals]
    if not versions:
        known = {s.version if s.name == BASE else s.name for s in schemas}
        raise GeneratorError(f'there is no schema "{name}". {suggest(family, known)}')
    if not at:
        return versions[-1]
    if _VERSION.fullmatch(version):
        key = version_key(version)
        minors = [schema for schema in versions if version_key(schema.version)[:2] == key[:2]]
        if exact := [schema for schema in minors if version_key(schema.version) == key] or minors:
            return exact[-1]
    choices = ", ".join(map(label, versions))
    raise GeneratorError(f'there is no version "{version}" of {family}. Choose from: {choices}.')


def every_schema(model: Model) -> tuple[Schema, ...]:
    """Each version of each schema once, under the standard that it was written for.

    That is the oldest standard that it applies to and whose version is not below its own, or else
    the newest. The base comes first, and the versions of one schema ascend.
    """
    found: dict[str, dict[str, Schema]] = {}
    for schema in (*(s for each in model.standards for s in each.schemas), *model.superseded):
        versions = found.setdefault(schema.name, {})
        known = versions.get(schema.version)
        if known is None or version_key(known.standard) < version_key(known.version):
            versions[schema.version] = schema
    return tuple(
        versions[version]
        for versions in found.values()
        for version in sorted(versions, key=version_key)
    )


def label(schema: Schema) -> str:
    """The name under which `select` finds a schema."""
    return schema.version if schema.name == BASE else f"{schema.name}@{schema.version}"
