"""A first schema for the text of a new extension."""

import re
from collections.abc import Iterator
from pathlib import Path

from openpmd_gen.audit.findings import audit
from openpmd_gen.audit.report import count, unread_lines
from openpmd_gen.audit.stubs import stubs
from openpmd_gen.audit.text import Text
from openpmd_gen.audit.trial import Loader, load_document, settle
from openpmd_gen.audit.yaml_lines import Key, lines, spelt
from openpmd_gen.model import BASE, Model
from openpmd_gen.model.names import pascal, snake
from openpmd_gen.model.problems import GeneratorError, SchemaError, printable
from openpmd_gen.resolve.selection import every_schema, select

_FIRST_VERSION = "0.1.0"


def first_schema(text: Text, model: Model, standard: str, load: Loader) -> Iterator[str]:
    """The lines of a file that generates. What was not read is in its comments."""
    if not text.sentences:
        raise GeneratorError(f"{text.path} is empty")
    name, document = _skeleton(text, model, standard)
    try:
        empty = load_document(document, load)
    except SchemaError:  # The name may be one that Python or the generated package needs.
        name, document = _skeleton(text, model, standard, suffix="Extension")
        empty = load_document(document, load)
    result = audit(text, select(empty, name))
    differing = {e for e, found in result.outcomes.items() if not all(o.agree for o in found)}
    changed = [item for item in result.placed if item.entry in differing]
    document.below.append(stubs(result, result.new, changed))
    settle(document, load)
    path = printable(text.path)
    yield f"# A first schema for {path} ({text.edition}), read under {BASE} {standard}."
    yield "# It generates as it is. Fill in each TODO, and then read the list at the end."
    yield from (line for line, _ in lines(document))
    yield ""
    yield f"# {count(len(result.unread), 'unread part')} of the text. Each may state a rule."
    for unread in result.unread:
        yield from (f"#   {printable(line)}" for line in unread_lines(unread, text.path))


def _skeleton(text: Text, model: Model, standard: str, suffix: str = "") -> tuple[str, Key]:
    stem = re.sub(r"^(?:\d+-)?(?:EXT_)?", "", Path(text.path).stem)
    given = text.header.get("name", (pascal(stem), 0))[0]
    allowed = re.compile(r"[A-Za-z][A-Za-z0-9_-]{0,60}").fullmatch
    name = next(filter(allowed, (given, pascal(given), "New"))) + suffix
    while snake(name) in {schema.module for schema in every_schema(model)}:
        name += "Draft"
    comment = "" if name == given else f"TODO: the text has {given}, which is taken or not allowed"
    keys = [
        Key("extension", spelt(name), comment),
        Key("version", text.header.get("version", (_FIRST_VERSION, 0))[0]),
        Key("standards", f"[{standard}]"),
        Key("title", "TODO"),
        Key("doc", "TODO."),
    ]
    if "id" in text.header:
        keys.append(Key("id", spelt(text.header["id"][0]), "TODO: check that it is free", [], True))
    return name, Key(below=keys)
