"""Tell which version and extensions a file follows."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from openpmd_runtime.dialect import Catalog, Dialect
from openpmd_runtime.errors import UnsupportedError, UsageError
from openpmd_runtime.formats.protocol import Attribute, Store
from openpmd_runtime.spec import Extension, Version
from openpmd_runtime.tree.evidence import sign_of_later
from openpmd_runtime.tree.quirks import Quirk
from openpmd_runtime.tree.roots import plain_root
from openpmd_runtime.tree.words import closest, listed, shown, value_of


class Identity(NamedTuple):
    dialect: Dialect
    declared: tuple[str, ...]
    remarks: tuple[tuple[Quirk, str], ...]


class UnknownMajor(UnsupportedError):
    """The file is of a major version that these bindings do not know."""


def identify(
    catalog: Catalog, store: Store, standard: str | None = None, extensions: Sequence[str] = ()
) -> Identity:
    """`standard` overrides what the file says, and `extensions` adds to it."""
    if standard is not None:
        return _with_extensions(catalog, store, catalog.version(standard), extensions)
    version, remarks = declared_version(catalog, store)
    found = _with_extensions(catalog, store, version, extensions)
    stored = store.root().attributes().get(catalog.roles["extensions"].name)
    if stored is None or stored.kind not in ("int", "uint"):
        for draft in catalog.versions:
            if draft.also_declared_as == version.number and not remarks:
                found = _release_or_draft(
                    store, found, _with_extensions(catalog, store, draft, extensions)
                )
    return found._replace(remarks=(*remarks, *found.remarks))


def declared_version(catalog: Catalog, store: Store) -> tuple[Version, list[tuple[Quirk, str]]]:
    name = catalog.roles["version"].name
    stored = store.root().attributes().get(name)
    if stored is None:
        cause = f"this is not an openPMD file: its root has no {name} attribute"
        raise UnsupportedError(store.file, "", cause)
    text = str(stored.items[0]) if len(stored.items) == 1 else ""
    if (match := re.match(r"\s*([0-9]{1,9})\.([0-9]{1,9})", text)) is None:
        cause = f"{name} is {value_of(stored)}, which is not a version such as 1.1.0"
        raise UnsupportedError(store.file, "/", cause)
    major, minor = int(match[1]), int(match[2])
    same = [version for version in catalog.versions if major_of(version.number) == major]
    if not same:
        known = listed(version.number for version in catalog.versions)
        cause = f"{name} is {shown(text)}, an unknown major version; known: {known}"
        raise UnknownMajor(store.file, "/", cause)
    version = next((v for v in reversed(same) if int(v.number.split(".")[1]) <= minor), same[0])
    if int(version.number.split(".")[1]) >= minor:
        return version, []
    remark = f"{name} is {shown(text)}, which is newer than these tools; {version.number} is used"
    return version, [(Quirk.NEWER_MINOR, remark)]


def major_of(number: str) -> int:
    return int(number.partition(".")[0])


def names_given(keyword: str, given: object) -> list[str]:
    """An argument that is one name, several, or None."""
    if given is None:
        return []
    names = list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    if not all(isinstance(name, str) for name in names):
        raise UsageError(f"{keyword} is {given!r}; give a name or a list of names")
    return [str(name) for name in names]


def check_extension_names(catalog: Catalog, names: Iterable[str] | str) -> tuple[str, ...]:
    """The extensions that a user asks for, by their name or that of their module."""
    known = [e for version in catalog.versions for e in version.extensions]
    spellings = {key.lower(): e for e in known for key in (e.module, e.name)}
    chosen = []
    for name in names_given("extension", names):
        if (extension := spellings.get(name.lower())) is None:
            choices = sorted({e.name for e in known})
            hint = closest(name, choices)
            raise UsageError(f"there is no extension {name!r}; known: {listed(choices)}.{hint}")
        chosen.append(extension)
    for one, two in ((a, b) for a in chosen for b in chosen if _excludes(a, b)):
        raise UsageError(f"the extensions {one.name} and {two.name} cannot be combined")
    return tuple(extension.name for extension in chosen)


def _with_extensions(
    catalog: Catalog, store: Store, version: Version, asked: Sequence[str]
) -> Identity:
    known = {extension.name: extension for extension in version.extensions}
    for name in set(asked) - known.keys():
        raise UnsupportedError(store.file, "", f"{name} does not apply to openPMD {version.number}")
    root = plain_root(store, catalog.dialect(version.number))
    spec = root.form.role("extensions")
    stored = root.attributes.get(spec.name)
    declared, remarks = _declared(catalog, version, stored, spec.name)
    if declared and stored and (stored.kind == "string") != (spec.family == "text"):
        text = f"{spec.name} is {value_of(stored)}, the form of another version; it is understood"
        remarks.append((Quirk.EXTENSION_FORM, text))
    chosen = [known[name] for name in asked]
    found = [known[name] for name in dict.fromkeys(declared) if name in known]
    found += [
        extension
        for extension in version.extensions
        if extension.recognise and extension.recognise(root)
    ]
    for extension in found:  # What the user asks for wins over what it cannot be combined with.
        rival = next(
            (e for e in chosen if _excludes(e, extension) or _excludes(extension, e)), None
        )
        if rival is None:
            chosen.append(extension)
        elif rival.name not in asked:
            text = f"{extension.name} cannot be combined with {rival.name}, and is left out"
            remarks.append((Quirk.UNKNOWN_EXTENSION, text))
    dialect = catalog.dialect(version.number, (extension.name for extension in chosen))
    return Identity(dialect, tuple(declared), tuple(remarks))


def _declared(
    catalog: Catalog, version: Version, stored: Attribute | None, name: str
) -> tuple[list[str], list[tuple[Quirk, str]]]:
    declared, unknown = [], []
    if stored is not None and stored.kind == "string":
        names = {e.name.lower(): e.name for e in version.extensions if e.declarable}
        words = (word.strip() for item in stored.items for word in str(item).split(";"))
        for word in dict.fromkeys(filter(None, words)):
            if (right := names.get(word.lower())) is not None:
                declared.append(right)
            if right != word:
                unknown.append(
                    f"names {shown(word)}, which is not known.{closest(word, names.values())}"
                )
    elif stored is not None and stored.kind in ("int", "uint") and len(stored.items) == 1:
        mask = int(str(stored.items[0]))
        bits = {e.id: e.name for v in catalog.versions for e in v.extensions if e.id}
        declared = [extension for bit, extension in bits.items() if mask > 0 and mask & bit]
        if mask & ~sum(bits):
            unknown.append(f"is {mask}, which has the bit of an extension that is not known.")
    return declared, [(Quirk.UNKNOWN_EXTENSION, f"{name} {text}") for text in unknown]


def _excludes(one: Extension, two: Extension) -> bool:
    return not {two.name, *two.builds_on}.isdisjoint(one.excludes)


def _release_or_draft(store: Store, release: Identity, draft: Identity) -> Identity:
    """A file that declares the release follows the draft only if it holds something new of it."""
    if (sign := sign_of_later(store, release.dialect, draft.dialect)) is None:
        return release
    old, new = release.dialect.version.number, draft.dialect.version.number
    text = (
        f"the file declares {old}, but follows the draft of {new} ({sign}), and is taken for "
        f"that. Readers of {old} will refuse it; declare {new}."
    )
    return draft._replace(remarks=((Quirk.DRAFT_AS_RELEASE, text), *draft.remarks))
