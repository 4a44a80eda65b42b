"""What a comparison gives, and the version step that follows from it."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from typing import Literal

from openpmd_gen.model import Constant, Schema, prose
from openpmd_gen.model.names import version_key
from openpmd_gen.model.problems import Position

Party = Literal["files", "readers", "python"]
Step = Literal["none", "revision", "minor", "major"]
Kind = Literal["added", "removed", "changed", "renamed", "moved"]
Section = Literal["schema", "node", "attribute", "child", "rule", "grammar", "bit_fields"]

STEPS: tuple[Step, ...] = ("none", "revision", "minor", "major")
PARTIES: dict[Party, str] = {
    "files": "existing files",
    "readers": "existing readers",
    "python": "Python callers",
}
PRESENCE = "presence"
"""The field of a change by which a whole entry comes, goes, moves or is renamed."""


@dataclass(frozen=True)
class Change:
    """One field of one entry that differs. Its texts are plain; emitters escape them."""

    section: Section
    node: str
    """Empty outside the nodes. A rule of one child has `Owner.child`."""
    entry: str
    """Empty for the node or the schema itself."""
    field: str
    item: str
    """The part of the field, such as one of its values; mostly empty."""
    kind: Kind
    old: str | None
    new: str | None
    summary: str
    breaks: tuple[Party, ...]
    step: Step
    position: Position
    """In the new schema, or in the old one for what is gone."""

    @property
    def subject(self) -> str:
        """`Node.entry`, as far as there is one."""
        return ".".join(filter(None, (self.node, self.entry)))

    @property
    def is_wording(self) -> bool:
        return self.step == "revision"


@dataclass(frozen=True)
class Difference:
    """All changes between two schemas. One of them is None if a whole schema came or went."""

    old: Schema | None
    new: Schema | None
    changes: tuple[Change, ...]

    def changes_of(self, node: str, entry: str = "") -> tuple[Change, ...]:
        return tuple(c for c in self.changes if (c.node, c.entry) == (node, entry))

    @property
    def demanded(self) -> Step:
        """The smallest version step that the standard's rule allows for these changes."""
        return max((change.step for change in self.changes), key=STEPS.index, default="none")

    @property
    def declared(self) -> Step | None:
        """The step between the version numbers; None unless they are in order, of one schema."""
        if self.old is None or self.new is None or self.old.name != self.new.name:
            return None
        old, new = version_key(self.old.version), version_key(self.new.version)
        steps = (step for step, a, b in zip(STEPS[:0:-1], old, new, strict=True) if a != b)
        return next(steps, "none") if old <= new else None

    @property
    def too_small(self) -> bool:
        """A draft may change under its own number."""
        if self.declared is None or (self.declared == "none" and self._was_draft):
            return False
        return STEPS.index(self.declared) < STEPS.index(self.demanded)

    @property
    def smallest_version(self) -> str | None:
        """The lowest number that the new schema could have."""
        if self.old is None or self.declared is None:
            return None
        major, minor, revision = version_key(self.old.version)
        return {
            "none": self.old.version,
            "revision": f"{major}.{minor}.{revision + 1}",
            "minor": f"{major}.{minor + 1}.0",
            "major": f"{major + 1}.0.0",
        }[self.demanded]

    @property
    def _was_draft(self) -> bool:
        return self.old is not None and self.old.status == "draft"


@dataclass(frozen=True)
class Subject:
    """An entry under comparison, which makes the changes that are about it."""

    section: Section
    node: str
    entry: str
    position: Position

    def change(
        self,
        field: str,
        old: str | None,
        new: str | None,
        summary: str = "",
        *,
        item: str = "",
        files: bool = False,
        readers: bool = False,
        python: bool = False,
        step: Step = "minor",
    ) -> Change:
        """`step` holds unless existing files break: that is never backwards compatible."""
        name = f"{field} {item}".strip()
        kind: Kind = "added" if old is None else "removed" if new is None else "changed"
        plain = {
            "added": f"{name} is now {new}",
            "removed": f"{name} is no longer {old}",
            "changed": f"{name} was {old}, and is now {new}",
        }[kind]
        breaks = tuple(p for p, hit in zip(PARTIES, (files, readers, python), strict=True) if hit)
        where = self.section, self.node, self.entry, field, item
        step = "major" if files else step
        return Change(*where, kind, old, new, summary or plain, breaks, step, self.position)

    def plain(
        self,
        field: str,
        old: Constant | None,
        new: Constant | None,
        *,
        item: str = "",
        files: bool = False,
        readers: bool = False,
        python: bool = False,
        step: Step = "minor",
    ) -> Iterator[Change]:
        """The change of a field that holds a constant, if it has changed."""
        if old != new:
            was, now = (None if v is None else prose.constant(v) for v in (old, new))
            yield self.change(
                field, was, now, item=item, files=files, readers=readers, python=python, step=step
            )

    def member(
        self,
        field: str,
        item: str,
        summary: str,
        *,
        is_new: bool,
        files: bool = False,
        python: bool = False,
        step: Step = "minor",
    ) -> Change:
        """An item that has joined or left a list."""
        old, new = (None, item) if is_new else (item, None)
        return self.change(
            field, old, new, summary, item=item, files=files, python=python, step=step
        )

    def wording(self, old: object, new: object, *fields: str, item: str = "") -> Iterator[Change]:
        """The changes of fields that only explain."""
        for field in fields:
            was, now = getattr(old, field), getattr(new, field)
            if field == "notes":  # One by one, since an extension adds its notes to the base's.
                for note, is_new in differing(was, now):
                    summary = f"a note is {'new' if is_new else 'gone'}"
                    yield self.member(field, note, summary, is_new=is_new, step="revision")
            elif was != now:
                summary = f"the wording of {field} differs" + f" for {item}" * bool(item)
                yield self.change(
                    field, _text(was), _text(now), summary, item=item, step="revision"
                )

    def at(self, position: Position) -> "Subject":
        return replace(self, position=position)


def differing(old: Collection[str], new: Collection[str]) -> Iterator[tuple[str, bool]]:
    """The items that only one side has, each with whether that is the new one."""
    yield from ((item, False) for item in old if item not in new)
    yield from ((item, True) for item in new if item not in old)


def _text(value: Constant | None) -> str | None:
    if value is None or value == ():
        return None
    return value if isinstance(value, str) else prose.constant(value)
