"""Copy a series to another format, encoding or version.

One iteration at a time, the structure is read into a draft. That is mended, brought to the wanted
version, arranged for the encoding and fitted to the format. Only then are the arrays streamed to
the output.
"""

import math
import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import ExitStack, closing
from dataclasses import dataclass, field
from itertools import pairwise

from openpmd_runtime.convert.downgrade import downgrade, errors_in, require_no_new_errors
from openpmd_runtime.convert.encoding import encode, require_encoding, share_root, shared_root
from openpmd_runtime.convert.fitting import fit
from openpmd_runtime.convert.joining import OutputFile
from openpmd_runtime.convert.ledger import Ledger
from openpmd_runtime.convert.mend import mend, mend_extensions
from openpmd_runtime.convert.places import root_of
from openpmd_runtime.convert.source import InputFile, Piece, pieces, survey
from openpmd_runtime.convert.target import Target, require_apart, staged, target_of, warn_of_others
from openpmd_runtime.convert.upgrade import upgrade
from openpmd_runtime.convert.versions import dialects_on_the_way, leads_back
from openpmd_runtime.dialect import Catalog
from openpmd_runtime.formats import open_store
from openpmd_runtime.formats.protocol import Node
from openpmd_runtime.report import Conversion, Report, Source
from openpmd_runtime.spec import Version
from openpmd_runtime.tree.discovery import find_series
from openpmd_runtime.tree.draft import load
from openpmd_runtime.tree.files import PathLike, as_text
from openpmd_runtime.tree.identify import check_extension_names
from openpmd_runtime.tree.progress import progress
from openpmd_runtime.validation.files import Options, Outcome
from openpmd_runtime.validation.piecewise import PiecewiseCheck
from openpmd_runtime.validation.series import joined

__all__ = ["convert"]

Advance = Callable[[int], object]


def convert(
    catalog: Catalog,
    source: PathLike,
    target: PathLike,
    *,
    standard: str | None = None,
    extensions: Iterable[str] = (),
    encoding: str | None = None,
    overwrite: bool = False,
) -> Conversion:
    wanted = None if standard is None else catalog.version(standard)
    options = Options(catalog, extensions=check_extension_names(catalog, extensions))
    goal = target_of(catalog, as_text(target), encoding)
    series = find_series(catalog, as_text(source))
    files = survey(catalog, series, options.extensions)
    job = _Job(options, goal, wanted)
    is_split, count = goal.encoding == "file_based", sum(len(entry.digits) for entry in files)
    for entry in files:
        last = dialects_on_the_way(entry, wanted, options.extensions)[-1]
        require_encoding(entry, last, goal, len(entry.digits) if is_split else count)
    every = (digits for entry in files for digits in entry.digits.values())
    names = list(map(goal.name_of, every)) if is_split else [goal.path]
    require_apart(series, names)
    with (
        staged(goal, names, overwrite) as hidden,
        progress("converting", _total_bytes(files), "B") as advance,
    ):
        (job.split if is_split else job.join)(files, hidden, advance)
    if is_split:
        warn_of_others(goal, names)
    return Conversion(names, job.ledger.changes, job.report())


@dataclass
class _Job:
    options: Options
    target: Target
    wanted: Version | None
    ledger: Ledger = field(default_factory=Ledger)
    outcomes: list[Outcome] = field(default_factory=list)

    def split(
        self, files: Sequence[InputFile], hidden: Mapping[str, str], advance: Advance
    ) -> None:
        """A file for each iteration."""
        for entry in files:
            with closing(open_store(entry.file)) as store:
                for piece, digits in zip(
                    pieces(store, entry, whole=True), entry.digits.values(), strict=True
                ):
                    name = self.target.name_of(digits)
                    with ExitStack() as stack:
                        output = self._open(name, hidden[name], advance)
                        stack.callback(output.sink.abort)
                        self._add(piece, entry, output)
                        self._close(output)

    def join(self, files: Sequence[InputFile], hidden: Mapping[str, str], advance: Advance) -> None:
        """One file for all."""
        name, shared = self.target.path, shared_root(files)
        with ExitStack() as stack:
            output = self._open(name, hidden[name], advance)
            stack.callback(output.sink.abort)
            for entry in files:
                with ExitStack() as own:
                    store = own.enter_context(closing(open_store(entry.file)))
                    for piece in pieces(store, entry, whole=False):
                        share_root(piece, entry, shared, self.ledger)
                        if self._add(piece, files[0], output):
                            stack.push(own.pop_all())
            self._close(output)

    def report(self) -> Report:
        findings = [*joined(self.options.catalog, self.outcomes), *self.ledger.doubts]
        sources = [Source(each.file, each.standard, each.extensions) for each in self.outcomes]
        return Report(findings, len(sources), [], sources=sources)

    def _open(self, name: str, hidden: str, advance: Advance) -> OutputFile:
        check = PiecewiseCheck(self.options, name)
        return OutputFile(hidden, self.target, check, self.ledger, advance)

    def _add(self, piece: Piece, entry: InputFile, output: OutputFile) -> bool:
        """True if the piece's file must stay open."""
        root, added, ledger = piece.root, self.options.extensions, self.ledger
        read_at = root.file, root.make(piece.route).path
        for remark in piece.remarks:
            ledger.note("restart", root.make(piece.route), f"{remark.capitalize()}.")
        way = dialects_on_the_way(entry, self.wanted, added)
        mend(root, way[0], ledger)
        errors = errors_in(root, way[0]) if leads_back(way) else None
        if errors is not None:
            for new, old in pairwise(way):
                downgrade(root, new, old, ledger)
        elif self.wanted is not None:
            for old, new in pairwise((way[0], *way)):
                upgrade(root, old, new, added, ledger)
        mend_extensions(root_of(root, way[-1]), added, ledger)
        fit(root, way[-1], self.target.format, ledger)
        encode(piece, way[-1], self.target, ledger)
        if errors is not None:
            require_no_new_errors(root, way[-1], errors)
        is_needed = output.add(piece)
        ledger.forget(*read_at)
        return is_needed

    def _close(self, output: OutputFile) -> None:
        output.sink.close()
        self.outcomes.append(output.check.outcome())


def _total_bytes(files: Sequence[InputFile]) -> int | None:
    """It takes another pass, so it is worked out only where a bar can show it."""
    if sys.stderr is None or not sys.stderr.isatty():
        return None
    total = 0
    for entry in files:
        with closing(open_store(entry.file)) as store:
            total += sum(map(_stored_bytes, store.steps()))
    return total


def _stored_bytes(node: Node) -> int:
    arrays = (draft for _, draft in load(node).walk() if not draft.is_group)
    return sum(math.prod(draft.shape) * draft.dtype.itemsize for draft in arrays)
