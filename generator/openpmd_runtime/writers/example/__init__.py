"""A small series for any version and set of extensions.

It is drafted in memory until the validator has nothing left to say, and only then written.
"""

from collections.abc import Iterable

from openpmd_runtime.dialect import Catalog, Dialect
from openpmd_runtime.errors import UsageError
from openpmd_runtime.formats import formats_for_name
from openpmd_runtime.report import printable
from openpmd_runtime.spec import ChildSpec
from openpmd_runtime.tree.draft import DraftStore
from openpmd_runtime.tree.identify import check_extension_names
from openpmd_runtime.tree.numbered import NUMBER_MARK, with_number
from openpmd_runtime.tree.quirks.groups import segments
from openpmd_runtime.writers import building, header
from openpmd_runtime.writers.additions import Addition, Batch
from openpmd_runtime.writers.checking import faults_of
from openpmd_runtime.writers.example import scene
from openpmd_runtime.writers.example.builder import Builder
from openpmd_runtime.writers.example.choices import Choices
from openpmd_runtime.writers.example.shapes import Observed
from openpmd_runtime.writers.files import SeriesFiles
from openpmd_runtime.writers.filling import complete
from openpmd_runtime.writers.paths import path_of
from openpmd_runtime.writers.recipes import can_declare, recipe_for
from openpmd_runtime.writers.series import with_extensions

_MOST_ROUNDS = 400


def dialect_for(catalog: Catalog, standard: str | None, extensions: Iterable[str]) -> Dialect:
    """By default the latest release, unless only another version can name the extensions."""
    names = check_extension_names(catalog, extensions)
    if standard is not None:
        return with_extensions(catalog.dialect(catalog.version(standard).number), names)
    versions = (catalog.latest_release, *reversed(catalog.versions))
    dialects = [catalog.dialect(version.number, names) for version in versions]
    best = min(dialects, key=lambda d: (len(set(names) - set(d.names)), len(undeclared(d))))
    return with_extensions(best, names)


def undeclared(dialect: Dialect) -> list[str]:
    """The extensions that a reader of the file must be told of."""
    return [e.name for e in dialect.extensions if not (can_declare(dialect, e) or e.recognise)]


def write_example(dialect: Dialect, file: str, *, overwrite: bool = False) -> None:
    formats_for_name(file)
    choices = _settle(dialect, file)
    root = _root(dialect, file, choices)
    output = SeriesFiles(root, "overwrite" if overwrite else "create", strict=False)
    try:
        for child, number in _contents(root, scene.NUMBERS):
            draft = output.begin(child, number, {}, frozenset())
            Builder(choices, number).fill(draft)
            output.commit(draft)
    except BaseException:
        output.interrupt()
        raise
    output.close()


def _root(dialect: Dialect, file: str, choices: Choices) -> Addition:
    root = Addition(
        Batch(file, formats_for_name(file)[0]), None, "/", dialect.form(dialect.version.root)
    )
    Builder(choices, 0).fill(root)
    return root


def _contents(root: Addition, numbers: Iterable[int]) -> list[tuple[ChildSpec, int]]:
    form = root.forms[0]
    shown = () if NUMBER_MARK.search(root.file) else recipe_for(form).shown
    iterations = form.child_roles["iterations"]
    others = [c for c in form.children.values() if c.numbered and c.name in shown]
    return [(iterations, n) for n in numbers] + [(c, 1) for c in others if c is not iterations]


def _settle(dialect: Dialect, file: str) -> Choices:
    """Choices with which every iteration passes."""
    choices, passed = Choices(), set[int]()
    for _ in range(_MOST_ROUNDS):
        number = next(n for n in scene.NUMBERS if n not in passed)
        root, seen = _draft(dialect, file, choices, number), Observed()
        faults = faults_of(DraftStore(root.file, root), dialect, seen.checks())
        if choices.learn(root, faults, seen):
            passed.clear()
            continue
        passed.add(number)
        if len(passed) == len(scene.NUMBERS) or any(f.severity == "error" for f in faults):
            break
    if errors := [fault for fault in faults if fault.severity == "error"]:
        lines = (printable(f"{f.rule}  {f.path}  {f.message}") for f in errors)
        advice = "the schemas give no values that pass these rules; add some under examples:"
        raise UsageError("\n".join((advice, *lines)))
    return choices


def _draft(dialect: Dialect, file: str, choices: Choices, number: int) -> Addition:
    """The whole file of one iteration, in memory."""
    root = _root(dialect, file, choices)
    header.fill_header(root, header.encoding_for(root))
    for child, key in _contents(root, [number]):
        *way, last = segments(with_number(path_of(root, child), key))
        draft = building.add(root.reach(way), last, root.forms[0].of(child), None, {}, None)
        Builder(choices, key).fill(draft)
    complete(root)
    root.file = with_number(file, number)
    return root
