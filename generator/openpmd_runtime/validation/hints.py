"""What the walk notices on any object: how text is stored, near misses, undeclared extensions."""

from functools import cache, lru_cache

from openpmd_runtime.dialect import Form
from openpmd_runtime.formats.protocol import Attribute
from openpmd_runtime.spec import Extension
from openpmd_runtime.tree.identify import major_of
from openpmd_runtime.tree.quirks.attributes import near_miss
from openpmd_runtime.tree.words import listed, shown, value_of
from openpmd_runtime.validation.node_checks import Checked


def check_texts(place: Checked) -> None:
    variable = []
    for name, stored in place.attributes.items():
        spec = place.form.attributes.get(name) if stored.kind == "string" else None
        if spec is None or spec.lenient:
            continue
        if stored.variable_length:
            variable.append(name)
        if name in place.faulted:
            continue
        is_ascii, is_padded = _looks(stored)
        if not is_ascii:
            place.event("non_ascii_string", f"{name} is {value_of(stored)}, which is not all ASCII")
        if is_padded:
            text = f"{name} is {value_of(stored)}, padded with spaces; pad with NUL, or not at all"
            place.event("padded_string", text)
    if variable:
        is_array = place.attributes[variable[0]].shape
        value = 'numpy.array(texts, "S")' if is_array else "numpy.bytes_(text)"
        fix = f'With h5py, write attrs["{variable[0]}"] = {value}, not a str'
        found = f"{listed(variable)}: stored as variable-length text"
        place.event("variable_length_string", f"{found}; required: a fixed-length string. {fix}")


@lru_cache(maxsize=256)
def _looks(stored: Attribute) -> tuple[bool, bool]:
    """Whether it is all ASCII, and whether any of it is padded."""
    texts = list(map(str, stored.items))
    return all(map(str.isascii, texts)), any(text.endswith(" ") for text in texts)


def check_names(place: Checked) -> None:
    """Names that the standard does not define are legal, but some are surely not meant."""
    form = place.form
    if strangers := [name for name in place.strangers() if name not in place.excused]:
        strangers = _without_undeclared(place, strangers)
        _near_misses(place, [name for name in form.attributes if not place.has(name)], strangers)
    if form.children and not form.is_component:
        names = place.names()
        others = [name for name in names if name not in form.children and name not in place.excused]
        absent = [c.name for c in form.children.values() if c.name not in names and not c.at]
        # In a short name, case is meaning: B is a field, and b is anything.
        _near_misses(place, [name for name in absent if len(name) > 1], others)


def _near_misses(place: Checked, absent: list[str], strangers: list[str]) -> None:
    for name in absent if strangers else ():
        if (typo := near_miss(name, strangers)) is not None:
            text = (
                f"{shown(typo)} is not defined, and looks like a misspelling of the absent {name}"
            )
            place.event("near_miss", text)


def _without_undeclared(place: Checked, strangers: list[str]) -> list[str]:
    version, owners = place.form.dialect.version, dict[str, Extension]()
    for name in strangers:
        for extension, marks in _attributes_of_others(place.form).get(name, ()):
            if not marks or any(map(place.has, marks)):
                owners.setdefault(name, extension)
    for name, extension in owners.items():
        if extension.name not in place.log.undeclared:
            place.log.undeclared.add(extension.name)
            fix = "Declare it"
            if (
                extension.id is None
                and place.find(version.root).form.role("extensions").family != "text"
            ):
                fix = f"A file of {version.number} cannot declare it"
            text = f"{name} belongs to {extension.name}, which is used but not declared"
            hint = f"to check it all the same, give --extension {extension.name}"
            place.event("undeclared_extension", f"{text}. {fix}; {hint}")
    return [name for name in strangers if name not in owners]


@cache
def _attributes_of_others(form: Form) -> dict[str, list[tuple[Extension, tuple[str, ...]]]]:
    """The attributes that each extension that is not in use would add to such an object.

    One that it adds only to a variant of the object comes with the marks of that variant.
    """
    dialect, found = form.dialect, dict[str, list[tuple[Extension, tuple[str, ...]]]]()
    unused = [e for e in dialect.version.extensions if e.declarable and e.name not in dialect.names]
    major = major_of(dialect.version.number)
    for extension in sorted(unused, key=lambda e: major_of(e.version) != major):
        wider = dialect.plus([extension.name]).form(*form.names)
        added = dict.fromkeys(wider.attributes.keys() - form.attributes.keys(), tuple[str, ...]())
        for variant in (v for v in wider.variants if v.name not in dialect.nodes):
            added = {spec.name: variant.marked_by for spec in variant.attributes} | added
        for name, marks in added.items():
            found.setdefault(name, []).append((extension, marks))
    return found
