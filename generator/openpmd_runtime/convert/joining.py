"""Joining the pieces of the input to one file of the output."""

from collections.abc import Callable

from openpmd_runtime.convert.comparing import has_same_data, is_same
from openpmd_runtime.convert.encoding import KEEP_APART
from openpmd_runtime.convert.fitting import KIND
from openpmd_runtime.convert.ledger import Ledger
from openpmd_runtime.convert.source import Piece
from openpmd_runtime.convert.target import Target
from openpmd_runtime.errors import ContentError
from openpmd_runtime.formats.file_format import PLAIN, FileFormat
from openpmd_runtime.formats.writing import open_sink
from openpmd_runtime.tree.draft import Draft
from openpmd_runtime.tree.quirks.groups import segments
from openpmd_runtime.tree.words import type_of
from openpmd_runtime.validation.piecewise import PiecewiseCheck
from openpmd_runtime.writers import pipeline


class OutputFile:
    """Each piece is one transaction. What lies around the iterations is written only once."""

    def __init__(
        self,
        hidden: str,
        target: Target,
        check: PiecewiseCheck,
        ledger: Ledger,
        advance: Callable[[int], object],
    ) -> None:
        self._has_steps = target.encoding == "variable_based" and target.format.has_steps
        self.sink = open_sink(hidden, format=target.format.name, steps=self._has_steps)
        self.check = check
        self._ledger = ledger
        self._advance = advance
        self._around: dict[str, Draft] = {}
        """The objects outside the iterations, as they were read."""
        self._iterations: dict[str, str] = {}
        self._first: Draft | None = None
        """The first piece as it is stored, with what later pieces add around their iterations."""

    def add(self, piece: Piece) -> bool:
        """True if it brought data that later pieces will be compared with."""
        own = "".join(f"/{name}" for name in piece.route) + "/"
        if piece.number is not None and not self._has_steps:
            if own in self._iterations:
                cause = f"{self._iterations[own]} has its iteration at the same path, {KEEP_APART}"
                raise ContentError(piece.root.file, own, cause)
            self._iterations[own] = piece.root.file
        is_needed = False
        for path, draft in piece.root.walk():
            is_around = piece.number is None or not f"{path.rstrip('/')}/".startswith(own)
            is_new = is_around and path not in self._around
            if is_new:
                self._around[path] = draft.copy(members=False)
                is_needed |= not draft.is_group
            elif is_around:
                _require_same(self._around[path], draft)
                if not (self._has_steps and path != "/" and own.startswith(f"{path}/")):
                    continue
            self._stage(path, draft, piece.format)
            if is_new and self._first is not None:
                *way, name = segments(path)
                self._first.make(way).members[name] = draft.copy(members=False)
        pipeline.commit(self.sink, self._as_stored(piece), self.check.add)
        return is_needed

    def _as_stored(self, piece: Piece) -> Draft:
        """The first piece whole. Of a later one, its iteration under the groups of the first."""
        if self._first is None:
            self._first = piece.root
            return piece.root
        top = above = self._first.copy(members=False)
        if piece.route:
            for depth, name in enumerate(piece.route[:-1], 1):
                group = self._first.make(piece.route[:depth]).copy(members=False)
                above = above.members.setdefault(name, group)
            above.members[piece.route[-1]] = piece.root.make(piece.route)
        return top

    def _stage(self, path: str, draft: Draft, read_as: FileFormat) -> None:
        origin = read_as.origin_of(draft.source) if draft.source else PLAIN
        notes = [("link", "A link is now a copy of what it led to.")] * origin.is_link
        if not draft.is_group and draft.source:
            layout = origin.layout if self.sink.format.has_layouts else None
            for code in origin.lossy_filters if layout else ():
                text = f"The filter {code} may be lossy, so a lossless one is used in its place."
                notes.append((KIND, text))
            if origin.has_no_extent:
                notes.append((KIND, "A null dataspace is now an array of length 0."))
            pipeline.stage_array(self.sink, path, draft, layout, self._advance)
            was, now = draft.source.dtype, draft.dtype
            if was != now and was.name != now.name:
                notes.append((KIND, f"The data was {was.name}, and is now {now.name}."))
        given = dict(draft.attrs)
        pipeline.stage(self.sink, path, draft)
        for name, old in given.items():
            if (old.kind, old.bits) != ((new := draft.attrs[name]).kind, new.bits):
                notes.append((KIND, f"{name} was {type_of(old)}, and is now {type_of(new)}."))
        for kind, text in notes:
            self._ledger.note(kind, draft, text)
        draft.file, draft.path, draft.source = self.check.file, path, None


def _require_same(first: Draft, other: Draft) -> None:
    """What lies outside the iterations is written once, so all files must agree on it."""
    for name in sorted(first.attrs.keys() | other.attrs.keys()):
        one, two = first.attrs.get(name), other.attrs.get(name)
        if not (one and two and is_same(one, two)):
            cause = f"{name} differs from that in {first.file}, {KEEP_APART}"
            raise ContentError(other.file, other.path, cause)
    if not has_same_data(first, other):
        cause = f"this differs from that in {first.file}, {KEEP_APART}"
        raise ContentError(other.file, other.path, cause)
