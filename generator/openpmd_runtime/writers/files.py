"""The files of a series that is being written, and the order of events in a commit."""

import os
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import numpy as np

from openpmd_runtime.errors import StorageError, UsageError
from openpmd_runtime.formats.protocol import Attribute
from openpmd_runtime.formats.writing import Mode, Sink, attribute_from, open_sink
from openpmd_runtime.formats.writing.protocol import NAME_TAKEN
from openpmd_runtime.formats.writing.signals import signals_deferred
from openpmd_runtime.spec import ChildSpec
from openpmd_runtime.tree.files import list_files
from openpmd_runtime.tree.numbered import NUMBER_MARK, with_number
from openpmd_runtime.tree.quirks.groups import segments
from openpmd_runtime.tree.words import listed, value_of
from openpmd_runtime.writers import building, header, pipeline
from openpmd_runtime.writers.additions import Addition, Batch
from openpmd_runtime.writers.checking import Judge
from openpmd_runtime.writers.filling import COLLECTIONS, complete
from openpmd_runtime.writers.paths import path_of


class SeriesFiles:
    """At most one iteration, or other numbered child of the root, is open at a time."""

    def __init__(self, root: Addition, mode: Mode, *, strict: bool) -> None:
        self.root = root
        self._form = root.forms[0]
        self._mode = mode
        self._judge = Judge(self._form.dialect, strict=strict)
        self._location = os.path.abspath(root.file)
        self._sink: Sink | None = None
        self._open: tuple[Addition, Addition, str, int] | None = None
        self._in_file: dict[str, Attribute] = {}
        self._numbers: dict[str, set[int]] = {}
        self._step_numbers: Attribute | None = None
        self._paths: dict[str, Attribute] = {}
        self._last_attributes: dict[str, dict[str, Attribute]] = {}
        self._is_closed = self._has_commit = self._is_appending = False
        self._old_files = self._find_files()
        if mode == "append" and self._old_files:
            self._adopt(next(iter(self._old_files.values())))
        self._encoding = header.encoding_for(root)
        if self._encoding != "file_based":
            self._sink = open_sink(root.file, mode=mode, steps=self._encoding == "variable_based")

    def begin(
        self, child: ChildSpec, number: int, keywords: Mapping[str, Any], required: frozenset[str]
    ) -> Addition:
        self._require_idle("this is still open, and only one can be at a time")
        is_iteration = child.role == "iterations"
        if not is_iteration and self._encoding != "group_based":
            raise self.root.error(f"only a group-based series has a place for {child.name}")
        if number in self._numbers.get(child.name, ()):
            raise self.root.error(f"there is already a number {number} among the {child.name}")
        self._freeze_header()
        sink = self._sink or self._open_file(number)
        try:
            batch = Batch(sink.file, sink.format, sink, self.root.batch.layout)
            root = self.root.twin(batch, None)
            if child.at and child.at[1] in self._paths:
                root.attrs[child.at[1]] = self._paths[child.at[1]]
            pattern = path_of(root, child)
            *way, last = segments(with_number(pattern, number))
            if self._encoding != "variable_based" and sink.exists("/" + "/".join((*way, last))):
                raise root.error(f"there is already something at {with_number(pattern, number)}")
            form = self._form.of(child)
            draft = building.add(root.reach(way), last, form, None, keywords, required)
            if self._encoding == "variable_based":
                draft.fill(form.role("snapshot").name, np.array([number], "u8"))
            elif is_iteration and (old := self._step_numbers) and old.array is not None:
                # openPMD-api finds the iterations of a step through this list, if a file has one.
                own = np.array([number] if old.shape else number, old.array.dtype)
                root.reach(way).attrs[form.role("snapshot").name] = attribute_from(own)
            self._open = root, draft, child.name, number
        except BaseException:
            self._drop(sink)
            raise
        return draft

    def commit(self, draft: Addition) -> None:
        if self._open is None or self._open[1] is not draft:
            if draft.batch.is_spoiled:
                draft.require_open()
            return
        root, _, child, number = self._open
        try:
            draft.require_open()
            self._commit(root)
            self._numbers.setdefault(child, set()).add(number)
        except BaseException:
            self.discard(draft)
            raise
        self._open = None
        root.batch.ended = "this is closed, and can no longer be changed"

    def discard(self, draft: Addition) -> None:
        if self._open is not None and self._open[1] is draft and draft.batch.sink is not None:
            with signals_deferred():
                self._open = None
                draft.batch.is_spoiled = True
                draft.batch.ended = "this was discarded after an error"
                self._drop(draft.batch.sink)

    def close(self) -> None:
        if self._is_closed:
            return
        try:
            self._require_idle("this was never closed; write it in a with block")
            if self._sink is not None and not (self._has_commit or self._is_appending):
                self._freeze_header()
                self._commit(self.root.twin(Batch(self.root.file, self._sink.format), None))
        except BaseException:
            self.interrupt()
            raise
        self._end(publish=True)
        if self._encoding == "file_based" and self._mode == "overwrite":
            written = {number for numbers in self._numbers.values() for number in numbers}
            if left := [file for number, file in self._old_files.items() if number not in written]:
                self._judge.warn(f"files of the earlier series are still there: {listed(left, 3)}")

    def interrupt(self) -> None:
        """Keep what is finished, unless that would put part of a series in place of a whole one."""
        self._end(publish=not (self._mode == "overwrite" and self._old_files))

    def abandon(self) -> None:
        """Nobody is left to close it."""
        is_single = self._sink is not None
        replaces = is_single and self._mode == "overwrite" and self._old_files and self._has_commit
        is_lossy = not self._is_closed and (self._open is not None or replaces)
        self.interrupt()
        if is_lossy:
            lost = "the old file is kept" if replaces else "its open iteration is dropped"
            self._judge.warn(f"{self.root.file}: the series was never closed, so {lost}")

    def _end(self, *, publish: bool) -> None:
        with signals_deferred():
            self._is_closed = True
            self.root.batch.ended = "the series is closed"
            try:
                if self._open is not None:
                    self.discard(self._open[1])
                if self._sink is not None and publish:
                    self._sink.close()
            finally:
                if self._sink is not None:
                    self._sink.abort()

    def _commit(self, root: Addition) -> None:
        sink = root.batch.sink or self._sink
        assert sink is not None
        late = root.attrs.keys() - self.root.attrs.keys()
        if late := late - {*header.occasional_paths(self._form)}:
            raise root.error(f"the series has no {listed(sorted(late))}, and cannot get it now")
        attributes = dict(root.attrs)
        complete(root)
        root.attrs = attributes  # The root of an old file may lack what ours would have.
        groups: list[Addition] = []
        if self._encoding == "variable_based":  # A step cannot take back an attribute.
            groups = [g for _, g in root.walk() if g.form and g.form.kind in COLLECTIONS]
            for group in (each for each in groups if not (each.members or each.attrs)):
                group.attrs |= self._last_attributes.get(group.path, {})
        if new := {name: value for name, value in attributes.items() if name not in self._in_file}:
            attributes.update(sink.attributes("/", new))
        _stage_members(sink, root)
        pipeline.commit(sink, root, self._judge.check)
        self._has_commit = True
        if sink is self._sink:
            self._last_attributes = {group.path: group.attrs for group in groups}
            self._in_file |= root.attrs
        else:
            sink.close()

    def _drop(self, sink: Sink) -> None:
        if sink is self._sink:
            sink.rollback()
        else:
            sink.abort()
        if not (self._has_commit or self._is_closed or self._is_appending):
            self.root.batch.ended = ""  # The fault may be the root's, so it can change again.

    def _require_idle(self, cause: str) -> None:
        if self._is_closed:
            raise self.root.error("the series is closed")
        if self._open is not None:
            raise self._open[1].error(cause)

    def _freeze_header(self) -> None:
        if self.root.batch.ended:
            return
        if self._is_appending:
            self._restore_root()
        elif header.encoding_for(self.root) != self._encoding:
            raise self.root.error("the encoding can be chosen only in the call of create")
        else:
            header.fill_header(self.root, self._encoding)
        for name in header.occasional_paths(self._form):
            if name in self.root.attrs:
                self._paths[name] = self.root.attrs.pop(name)
        self.root.batch.ended = "the root cannot change once an iteration has been added"

    def _find_files(self) -> dict[int, str]:
        """What is there already. A single file has the number 0."""
        file = self.root.file
        if NUMBER_MARK.search(os.path.dirname(file)) or len(NUMBER_MARK.findall(file)) > 1:
            raise UsageError(f"{file!r}: %T may stand once, in the name of the file itself")
        if not NUMBER_MARK.search(file):
            return {0: file} if os.path.exists(file) else {}
        found: dict[int, str] = {}
        with suppress(StorageError):
            listing = list_files(file)
            found = dict(zip(listing.numbers, listing.files, strict=False))
        if found and self._mode == "create":
            raise StorageError(next(iter(found.values())), "", NAME_TAKEN)
        return found

    def _open_file(self, number: int) -> Sink:
        """An old file keeps its name, whatever the padding."""
        file = self._old_files.get(number) or with_number(self.root.file, number)
        if os.path.abspath(self.root.file) != self._location:  # The working directory has changed.
            file = os.path.join(os.path.dirname(self._location), os.path.basename(file))
        return open_sink(file, mode="overwrite" if self._mode == "overwrite" else "create")

    def _adopt(self, file: str) -> None:
        """A file that is appended to keeps its root. New files of a series have their own."""
        existing, encoding = header.read_existing(self.root, file)
        if (encoding == "file_based") != bool(NUMBER_MARK.search(self.root.file)):
            advice = "with" if encoding == "file_based" else "without"
            raise self.root.error(f"to append to {file}, give a name {advice} %T")
        if encoding == "file_based":
            self._numbers = {self._form.child_name("iterations"): set(self._old_files)}
            return
        self._in_file, self._numbers, self._step_numbers = existing
        self._is_appending = True
        self._restore_root()

    def _restore_root(self) -> None:
        """The old iterations were written for this root, and a change could break them."""
        stored, occasional = self.root.attrs, header.occasional_paths(self._form)
        for name, value in stored.items():
            old = self._in_file.get(name)
            if old.items != value.items if old else name not in occasional:
                state = value_of(old) if old else "absent"
                self._judge.warn(f"{self.root.file}: {name} stays {state}, as in the file")
        self.root.attrs = {k: v for k, v in stored.items() if k in occasional} | self._in_file


def _stage_members(sink: Sink, group: Addition) -> None:
    """What was added to the root goes into each file once. Other arrays are staged already."""
    for member in group.members.values():
        if member.batch.sink is not sink:
            if sink.exists(member.path):
                continue
            if not member.is_group:
                pipeline.stage_array(sink, member.path, member)
        pipeline.stage(sink, member.path, member)
        if member.members:
            _stage_members(sink, member)
