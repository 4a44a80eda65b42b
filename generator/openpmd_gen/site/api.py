"""The pages of the Python API, made from the docstrings.

Griffe reads the generated package and the runtime as text, so that neither is imported.
"""

import posixpath
import re
import tempfile
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from openpmd_gen.model import Model
from openpmd_gen.resolve.selection import every_schema
from openpmd_gen.site.extra import import_extra
from openpmd_gen.targets.docs import markdown
from openpmd_gen.targets.docs.text import Code, Link, Text, joined
from openpmd_gen.targets.docs.versions import by_relevance
from openpmd_gen.targets.templating import Templates

RUNTIME = "openpmd_runtime"
_SPECIAL = ("__getitem__", "__setitem__")
_WELL_KNOWN = (*_SPECIAL, "get", "items", "keys", "values")
_LINE = 80

Object = Any
"""A module, class, function or attribute, as Griffe describes it."""


@dataclass(frozen=True)
class Item:
    """A class, function or attribute, as a page shows it."""

    name: str
    anchor: str
    signature: str
    """That of a function or method, or one for each of its overloads. Anything else has none."""
    annotation: str
    paragraphs: tuple[Text | str, ...]
    """A plain string is a block of code."""
    related: tuple[tuple[str, Text], ...]
    members: "tuple[Item, ...]"

    @property
    def text(self) -> Text:
        return joined((part for part in self.paragraphs if not isinstance(part, str)), " ")


def api_pages(
    model: Model, package: str, python: Mapping[str, str], templates: Templates
) -> dict[str, str]:
    """Each page by its path. `python` has the text of each file of the generated package."""
    templates.add_filters(markdown.FILTERS)
    root = _load(package, python)
    targets = filter(None, (_target(root.members[str(name)]) for name in root.exports))
    exported = [obj for obj in targets if not obj.is_module]
    shown = {"index.md": sorted(exported, key=lambda obj: not obj.is_function)}
    modules, packages = {}, {s.version: s.package for s in by_relevance(model.standards)}
    for schema in sorted(every_schema(model), key=lambda s: list(packages).index(s.standard)):
        if schema not in model.superseded:
            version, path = root[packages[schema.standard]], packages[schema.standard]
            modules[f"{path}/{schema.module}.md"] = version[schema.module]
            both = version[schema.module], version["writers"][schema.module]
            shown[f"{path}/{schema.module}.md"] = [obj for part in both for obj in _defined(part)]
    reached = _reached(obj for objects in shown.values() for obj in objects)
    others = sorted((obj for obj in reached if obj not in exported), key=lambda obj: obj.name)
    writing = [obj for obj in others if "writers" in obj.path.split(".")]
    shown = {
        "index.md": shown.pop("index.md"),
        "reading.md": [obj for obj in others if obj not in writing],
        "writing.md": writing,
        **shown,
    }
    places = {obj.path: path for path, objects in shown.items() for obj in objects}
    return {
        path: templates.render(
            "site/api.md.j2",
            package=package,
            path=path,
            module=modules[path].path if path in modules else "",
            intro=_paragraphs(modules.get(path, root)),
            items=[_item(obj, path, places) for obj in objects],
        )
        for path, objects in shown.items()
    }


def _load(package: str, python: Mapping[str, str]) -> Object:
    griffe = import_extra("griffe")
    spec = find_spec(RUNTIME)
    assert spec and spec.origin  # One distribution holds both packages.
    with tempfile.TemporaryDirectory(prefix="openpmd-api-") as folder:
        for name, text in python.items():
            if name.endswith(".py") and not re.search("/_(checks|tables)/", name):
                (file := Path(folder, name)).parent.mkdir(parents=True, exist_ok=True)
                file.write_text(text, encoding="utf-8")
        paths = [folder, Path(spec.origin).parents[1]]
        loader = griffe.GriffeLoader(search_paths=paths, allow_inspection=False)
        loader.load(RUNTIME, try_relative_path=False)
        return loader.load(package, try_relative_path=False)


def _target(obj: Object) -> Object | None:
    """What a name stands for, through any imports; None if that is in another library."""
    try:
        return obj.final_target if obj.is_alias else obj
    except import_extra("griffe").GriffeError:
        return None


def _defined(module: Object) -> list[Object]:
    """Its own functions, and its own classes that add something to their bases."""
    own = [obj for name, obj in module.members.items() if not (obj.is_alias or name[0] == "_")]
    classes = [obj for obj in own if obj.is_class and _members(obj)]
    return [obj for obj in own if obj.is_function] + classes


def _members(obj: Object) -> list[Object]:
    """Its public members. A method such as `keys` or `__getitem__` counts if it has a docstring."""
    members = obj.members.items() if obj.is_class else ()
    own = (m for name, m in members if not m.is_alias and (name[0] != "_" or name in _SPECIAL))
    return [member for member in own if member.docstring or member.name not in _WELL_KNOWN]


def _classes(owner: Object, expressions: Iterable[Any]) -> Iterator[Object]:
    """Our own classes that some annotations or bases name."""
    for expression in expressions:
        for part in expression.iterate(flat=True) if hasattr(expression, "iterate") else ():
            try:
                found = _target(owner.modules_collection[part.canonical_path])
            except (AttributeError, KeyError, import_extra("griffe").GriffeError):
                continue
            if found and found.is_class and found.name[0] != "_":
                yield found


def _result(obj: Object) -> Any:
    return obj.returns if obj.is_function else getattr(obj, "annotation", None)


def _reached(start: Iterable[Object]) -> list[Object]:
    """The classes of the runtime that these objects derive from or give, however indirectly."""
    queue = list(start)
    seen = {obj.path for obj in queue}
    for obj in queue:
        expressions = (*getattr(obj, "bases", ()), *map(_result, (obj, *_members(obj))))
        for found in _classes(obj, expressions):
            if found.path not in seen:
                seen.add(found.path)
                queue.append(found)
    return [obj for obj in queue if obj.path.startswith(f"{RUNTIME}.")]


def _anchor(obj: Object) -> str:
    return f"{obj.parent.name}.{obj.name.strip('_')}" if obj.parent.is_class else str(obj.name)


def _item(obj: Object, page: str, places: Mapping[str, str]) -> Item:
    def links(classes: Iterable[Object]) -> Text:
        def address(other: Object) -> str:
            path = posixpath.relpath(f"/{places[other.path]}", posixpath.dirname(f"/{page}"))
            return f"{path}#{other.name}"

        known = {other.path: other for other in classes if other.path in places}
        return joined((Link(other.name, address=address(other)),) for other in known.values())

    forms = (obj.overloads or [obj]) if obj.is_function else []
    parameters = (parameter for form in forms for parameter in form.parameters)
    keywords = (p.annotation for p in parameters if p.kind.name == "var_keyword")
    related = (
        ("Derives from", links(obj.mro() if obj.is_class else ())),
        ("Keywords", links(_with_bases(_classes(obj, keywords)))),
        ("Gives", links(_classes(obj, [_result(obj)]))),
    )
    return Item(
        name=obj.name,
        anchor=_anchor(obj),
        signature="\n".join(map(_signature, forms)),
        annotation=str(_result(obj) or ""),
        paragraphs=_paragraphs(obj),
        related=tuple(pair for pair in related if pair[1]),
        members=tuple(_item(member, page, places) for member in _members(obj)),
    )


def _with_bases(classes: Iterable[Object]) -> Iterator[Object]:
    return (each for obj in classes for each in (obj, *obj.mro()))


def _signature(function: Object) -> str:
    words: list[str] = []
    kinds: Sequence[str] = [p.kind.name for p in function.parameters]
    for index, (parameter, kind) in enumerate(zip(function.parameters, kinds, strict=True)):
        if kind == "keyword_only" and not {"keyword_only", "var_positional"} & set(kinds[:index]):
            words.append("*")
        stars = {"var_positional": "*", "var_keyword": "**"}.get(kind, "")
        annotation = f": {parameter.annotation}" if parameter.annotation else ""
        default = f" = {parameter.default}" if parameter.default and not stars else ""
        words += [f"{stars}{parameter.name}{annotation}{default}"] * (parameter.name != "self")
        if kind == "positional_only" and "positional_only" not in kinds[index + 1 :] and words:
            words.append("/")
    end = f") -> {function.returns}" if function.returns else ")"
    line = f"{function.name}({', '.join(words)}{end}"
    if len(line) <= _LINE:
        return line
    return "".join((f"{function.name}(\n", *(f"    {word},\n" for word in words), end))


def _paragraphs(obj: Object) -> tuple[Text | str, ...]:
    """A docstring is plain text. Only backticks, and indented blocks or doctests, mark code."""
    result: list[Text | str] = []
    for block in re.split(r"\n\s*\n", obj.docstring.value) if obj.docstring else ():
        if block.startswith((" ", ">>>")):
            result.append(block)
        else:
            parts = re.split("`([^`]+)`", " ".join(block.split()))
            result.append(tuple(Code(p) if n % 2 else p for n, p in enumerate(parts)))
    return tuple(result)
