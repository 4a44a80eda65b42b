"""Validate a file that is shown one iteration at a time, so that it need not be read back."""

from itertools import islice

from openpmd_runtime.formats.protocol import Store
from openpmd_runtime.tree.identify import Identity
from openpmd_runtime.validation.checked import Log
from openpmd_runtime.validation.files import Options, Outcome, check_store, identity_of
from openpmd_runtime.validation.usage import join_usage, usage_in
from openpmd_runtime.validation.walk import checked_root, walk


class PiecewiseCheck:
    """The first piece stands for all of the file but its later iterations, and is judged last."""

    def __init__(self, options: Options, file: str) -> None:
        self.file = file
        self._options = options
        self._first: Store | None = None
        self._identity: Identity | None = None
        self._log = Log(deep=False)
        self._later = Outcome(file)

    def add(self, piece: Store) -> None:
        if self._first is None:
            self._first = piece
            return
        if self._identity is None:
            self._identity = identity_of(self._options, self._first)
            # What is said only once in a file must not be said again in the later iterations.
            list(walk(checked_root(self._first, self._identity, self._log)))
        self._later.add_parts(islice(walk(checked_root(piece, self._identity, self._log)), 1, None))
        if not self._later.usage or any(self._later.usage.values()):
            join_usage(self._later.usage, usage_in(piece, self._identity))

    def outcome(self) -> Outcome:
        """What `check_file` would find."""
        outcome = Outcome(self.file)
        if self._first is not None:
            check_store(self._options, self._first, outcome)
        for key, finding in self._later.findings.items():
            outcome.add(key, finding)
        join_usage(outcome.usage, self._later.usage)
        return outcome
