"""The root group of a file, and what can be asked of it before its version is known."""

from openpmd_runtime.dialect import Dialect
from openpmd_runtime.formats.protocol import Store
from openpmd_runtime.tree.place import Context, Place

ROOT_STEP = "root", "/", 0


def plain_root(store: Store, dialect: Dialect, declared: tuple[str, ...] = ()) -> Place:
    """The root of a file, as a place that gives no warnings."""
    context = Context(store, declared, lambda *_: None)
    return Place(store.root(), dialect.form(dialect.version.root), context, None, ROOT_STEP)


def encoding_of(root: Place) -> str | None:
    """`file_based`, `group_based` or `variable_based`, whatever the file's version."""
    spec = root.form.dialect.catalog.roles["encoding"]
    stored = root.attributes.get(spec.name)
    return spec.meanings.get(str(stored.items[0]).strip()) if stored and stored.items else None
