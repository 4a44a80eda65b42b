"""A group that holds just the records of one species, as the beams in LUME's archives do."""

from collections.abc import Sequence
from dataclasses import dataclass

from openpmd_runtime.dialect import Catalog
from openpmd_runtime.formats.attributes import texts
from openpmd_runtime.formats.protocol import Node, Store
from openpmd_runtime.tree.draft import load


@dataclass(frozen=True)
class _WithRoot:
    """A store whose root has further attributes."""

    file: str
    format: str
    top: Node
    stored: Store

    def root(self) -> Node:
        return self.top

    def steps(self) -> Sequence[Node]:
        return (self.top,)

    def close(self) -> None:
        self.stored.close()


def as_series(catalog: Catalog, store: Store) -> Store:
    """Give such a group the root attributes of a series that has it as its one iteration.

    It is told by the count of its particles, and is read by the latest extension that defines one.
    Any other store comes back as it is.
    """
    version_name, present = catalog.roles["version"].name, store.root().attributes()
    count = catalog.roles.get("particle_count")
    if version_name in present or count is None or count.name not in present:
        return store
    for version in reversed(catalog.versions):
        for extension in version.extensions:
            dialect = catalog.dialect(version.number, [extension.name])
            root = dialect.form(version.root)
            iterations = root.child_roles["iterations"]
            particles = root.of(iterations).child_roles["particles"]
            species = root.of(iterations).of(particles).regular
            if "particle_count" in species.roles and iterations.at and particles.at:
                values = {
                    version_name: version.number,
                    root.role("extensions").name: ";".join(dialect.names),
                    iterations.at[1]: "/",
                    particles.at[1]: "./",
                }
                top = load(store.root())
                top.attrs |= {name: texts([value], ()) for name, value in values.items()}
                return _WithRoot(store.file, store.format, top, store)
    return store
