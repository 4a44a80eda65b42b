"""Choose the schema, and the version of the standard, that a text is compared with."""

from openpmd_gen.audit.findings import audit
from openpmd_gen.audit.text import Text
from openpmd_gen.model import BASE, Model, Schema
from openpmd_gen.model.problems import GeneratorError
from openpmd_gen.resolve.selection import every_schema, label, select


def standard_for(text: Text, model: Model, wanted: str | None) -> str:
    """The version for a new extension. Only files of a release declare one by a number."""
    if wanted:
        return select(model, f"{BASE}@{wanted}").version
    released = [each for each in model.standards if each.base.status == "released"]
    is_numbered = "id" in text.header
    return (released if is_numbered and released else model.standards)[-1].version


def under_standard(schema: Schema, text: Text, model: Model, wanted: str | None) -> Schema:
    """Of the versions that an extension applies to, take the one that fits its text."""
    options = {
        other.standard: other
        for each in model.standards
        for other in each.schemas
        if (other.name, other.version) == (schema.name, schema.version)
    }
    version = standard_for(text, model, wanted)
    if wanted and version not in (schema.standard, *options):
        raise GeneratorError(f"{label(schema)} does not apply to {BASE} {version}")
    return options.get(version, schema)


def schema_for(text: Text, model: Model) -> Schema | None:
    """Of the schemas with the name or the id that the text declares, the one that fits it best."""
    name, number = (text.header.get(key, ("", 0))[0] for key in ("name", "id"))
    if name or number:
        schemas = every_schema(model)
        options = [s for s in schemas if s.name.lower() == name.lower() or str(s.id) == number]
    else:
        options = list(every_schema(model))
    fits = {schema: _fit(text, schema) for schema in reversed(options)}
    best = max(fits, key=fits.__getitem__, default=None)
    return best if best and (name or number or fits[best] > 0) else None


def _fit(text: Text, schema: Schema) -> int:
    result = audit(text, schema)
    own = sum(item.slot is not None and item.slot.is_own for item in result.placed)
    return 2 * own - len(result.differences)
