"""One file of the output, to which pieces are added."""

from collections.abc import Callable, Hashable
from dataclasses import replace

from openpmd_runtime.convert.arrays import copy_data, declare, has_same_data
from openpmd_runtime.convert.draft import Draft, is_same
from openpmd_runtime.convert.encoding import KEEP_APART
from openpmd_runtime.convert.fitting import KIND
from openpmd_runtime.convert.ledger import Ledger
from openpmd_runtime.convert.source import Piece
from openpmd_runtime.convert.target import Target
from openpmd_runtime.errors import ContentError
from openpmd_runtime.formats.protocol import Attribute
from openpmd_runtime.formats.writing import open_sink
from openpmd_runtime.tree.quirks.groups import segments
from openpmd_runtime.tree.stand_ins import DraftStore
from openpmd_runtime.tree.words import type_of
from openpmd_runtime.validation.files import Options, Outcome, check_store


class Output:
    def __init__(
        self,
        name: str,
        hidden: str,
        target: Target,
        ledger: Ledger,
        advance: Callable[[int], object],
    ) -> None:
        self._has_steps = target.encoding == "variable_based" and target.is_adios
        self.sink = open_sink(hidden, format=target.format, steps=self._has_steps)
        self._ledger = ledger
        self._advance = advance
        self._around: dict[str, Draft] = {}
        self._iterations: dict[str, str] = {}
        # Reading back would take much memory: JSON and TOML are parsed whole, and so is the
        # metadata of ADIOS2, which is large unless its steps share their names.
        is_read_back = target.format == "hdf5" or self._has_steps
        self._outline = None if is_read_back else Draft(name, "/")
        self._distinct: dict[Hashable, dict[str, Attribute]] = {}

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
            if is_around and path in self._around:
                _require_same(self._around[path], draft)
                if not (self._has_steps and path != "/" and own.startswith(f"{path}/")):
                    continue
            elif is_around:
                self._around[path] = draft.copy(members=False)
                is_needed |= not draft.is_group
            self._write(path, draft)
        self.sink.commit()
        return is_needed

    def check(self, options: Options) -> Outcome | None:
        """The validator's findings, if they need not come from the finished file."""
        if self._outline is None:
            return None
        outcome = Outcome(self._outline.file)
        check_store(options, DraftStore(outcome.file, self.sink.format, self._outline), outcome)
        return outcome

    def _write(self, path: str, draft: Draft) -> None:
        written = draft
        if draft.was_link:
            self._ledger.note("link", draft, "A link is now a copy of what it led to.")
        if draft.is_group:
            self.sink.group(path)
        else:
            written = declare(draft, self.sink, path, self._ledger)
            copy_data(draft, self.sink, path, self._advance)
        attrs = {name: self.sink.attribute(path, name, old) for name, old in draft.attrs.items()}
        for name, new in attrs.items():
            if (was := type_of(draft.attrs[name])) != type_of(new):
                self._ledger.note(KIND, draft, f"{name} was {was}, and is now {type_of(new)}.")
        if self._outline is not None:
            self._sketch(self._outline, replace(written, path=path, attrs=attrs))

    def _sketch(self, outline: Draft, written: Draft) -> None:
        """Objects with equal attributes share them, as most recur in every iteration."""
        key = tuple((name, a.kind, a.bits, a.shape, a.items) for name, a in written.attrs.items())
        attrs, route = self._distinct.setdefault(key, written.attrs), segments(written.path)
        if route:
            bare = replace(written, file=outline.file, attrs=attrs, members={}, data=None)
            outline.make(route[:-1]).members[route[-1]] = bare
        else:
            outline.attrs = attrs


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
