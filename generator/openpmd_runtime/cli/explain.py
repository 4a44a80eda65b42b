"""`openpmd-schema explain`: an entry of the reference, as terminal text."""

import argparse
import difflib
import json
import shutil
import textwrap
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from openpmd_runtime.errors import OpenPMDError, UsageError
from openpmd_runtime.report import printable

_DATA = "_explain.json"
_RULES = "Rules"


class _Line(NamedTuple):
    section: str
    label: str
    text: str
    versions: int
    """Bit n is set if the line holds in version n."""


@dataclass(frozen=True)
class _Entry:
    schema: str
    kind: str
    name: str
    also: Sequence[str]
    lines: Sequence[_Line]

    @property
    def rules(self) -> list[str]:
        return [line.label for line in self.lines if line.section == _RULES]

    def keeping(self, is_kept: Callable[[_Line], object]) -> "_Entry":
        return replace(self, lines=[line for line in self.lines if is_kept(line)])


def register(add_parser: Callable[..., argparse.ArgumentParser]) -> None:
    parser = add_parser("explain", help="print an entry of the reference")
    parser.add_argument(
        "name",
        metavar="NAME",
        help="a rule id or its start, or an attribute, value, record, node or extension",
    )
    parser.add_argument("--standard", metavar="V", help="only what holds in this version")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    standards, everything = _load(arguments.catalog.package)
    name, entries = arguments.name, everything
    if arguments.standard is not None:
        entries = _narrowed(everything, 1 << _index(standards, arguments.standard))
    if not (found := _find(entries, name)):
        if elsewhere := _find(everything, name):
            versions = _versions(standards, _mask(elsewhere))
            raise UsageError(f"{name} is not in {arguments.standard}, only in {versions}.")
        raise UsageError(f'the reference has no entry "{printable(name)}". {_hint(entries, name)}')
    width = max(40, min(100, shutil.get_terminal_size((100, 24)).columns))
    print("\n\n".join("\n".join(_format(entry, standards, width)) for entry in found))
    return 0


def _load(package: str) -> tuple[list[str], list[_Entry]]:
    from importlib import resources  # Slow to import, and every command loads this module.

    try:
        data = json.loads((resources.files(package) / _DATA).read_bytes())
    except (OSError, ValueError) as error:
        raise OpenPMDError(
            f"cannot read {_DATA} of {package}: {error}. Generate it again."
        ) from error
    return data["standards"], [
        _Entry(**entry | {"lines": [_Line(*line) for line in entry["lines"]]})
        for entry in data["entries"]
    ]


def _index(standards: Sequence[str], version: str) -> int:
    """A revision changes no rule, so only the major and minor numbers count."""
    parts = version.split(".")
    for index, known in enumerate(standards):
        if parts[:2] == known.split(".")[:2] and len(parts) <= 3 and parts[-1].isdecimal():
            return index
    choices = ", ".join(standards)
    raise UsageError(f'there is no version "{printable(version)}". Choose from: {choices}.')


def _narrowed(entries: Sequence[_Entry], bit: int) -> list[_Entry]:
    return [
        replace(entry, lines=lines)
        for entry in entries
        if (lines := [line._replace(versions=bit) for line in entry.lines if line.versions & bit])
    ]


def _find(entries: Sequence[_Entry], name: str) -> list[_Entry]:
    """The entries of that name, else with that value, else with such rules and no others."""
    if named := [entry for entry in entries if name == entry.name or name in entry.also]:
        return named
    value = "Values", json.dumps(name, ensure_ascii=False)
    if allowing := [entry for entry in entries if any(line[:2] == value for line in entry.lines)]:
        return allowing
    start = f"{name.removesuffix('.')}."

    def is_meant(rule: str) -> bool:
        return f"{rule}.".startswith(start)

    found = []
    for entry in entries:
        rules = entry.keeping(lambda line: line.section == _RULES and is_meant(line.label))
        if mask := _mask([rules]):
            # The tables of a node say nothing about its own rules.
            context = [
                line._replace(versions=line.versions & mask)
                for line in entry.lines
                if line.versions & mask
                and line.section != _RULES
                and not (entry.kind == "node" and line.section)
            ]
            found.append(replace(entry, lines=[*context, *rules.lines]))
    return found


def _hint(entries: Sequence[_Entry], name: str) -> str:
    names: dict[str, str] = {}
    for entry in entries:
        for known in (entry.name, *entry.also, *entry.rules):
            names.setdefault(known.casefold(), known)
    wanted = name.casefold()
    close = [wanted] if wanted in names else difflib.get_close_matches(wanted, names, cutoff=0.7)
    close = close or [known for known in names if wanted and wanted in known][:3]
    if close:
        return f"Did you mean {' or '.join(names[key] for key in close)}?"
    schemas = dict.fromkeys(entry.schema for entry in entries)
    return f"Each of these lists its entries: {', '.join(schemas)}."


def _mask(entries: Sequence[_Entry]) -> int:
    mask = 0
    for entry in entries:
        for line in entry.lines:
            mask |= line.versions
    return mask


def _versions(standards: Sequence[str], mask: int) -> str:
    return ", ".join(version for index, version in enumerate(standards) if mask >> index & 1)


def _format(entry: _Entry, standards: Sequence[str], width: int) -> Iterator[str]:
    """A line that does not hold in all versions of its entry starts with those in which it does."""
    whole, section = _mask([entry]), ""
    owner = "" if entry.name == entry.schema else f" of {entry.schema}"
    yield printable(f"{entry.name}  ({entry.kind}{owner}; in {_versions(standards, whole)})")
    for line in entry.lines:
        if line.section != section:
            section = line.section
            yield f"  {printable(section)}:"
        only = f"[{_versions(standards, line.versions)}] " * (line.versions != whole)
        indent = "    " if section else "  "
        first, *rest = (only + ": ".join(filter(None, (line.label, line.text)))).split("\n")
        hanging = indent + "    " * bool(line.label)
        for start, part in ((indent, first), *((hanging, part) for part in rest)):
            yield from textwrap.wrap(
                printable(part),
                width,
                initial_indent=start,
                subsequent_indent=hanging,
                break_long_words=False,
                break_on_hyphens=False,
            )
