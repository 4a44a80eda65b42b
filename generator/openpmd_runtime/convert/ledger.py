"""The record that a conversion keeps while it runs."""

from dataclasses import replace

from openpmd_runtime.formats.protocol import Node
from openpmd_runtime.report import Change, Finding

UNCERTAIN = "upgrade.uncertain"


class Ledger:
    """Collects the changes, and the places where an upgrade had to assume a meaning."""

    def __init__(self) -> None:
        self._changes: dict[tuple[str, str], Change] = {}
        self._doubts: dict[str, Finding] = {}
        self._seen: set[tuple[str, str, str]] = set()

    @property
    def changes(self) -> list[Change]:
        return sorted(self._changes.values(), key=lambda change: change.kind)

    @property
    def doubts(self) -> list[Finding]:
        return list(self._doubts.values())

    def note(self, kind: str, node: Node, message: str) -> None:
        if self._is_new(node, message):
            old = self._changes.get((kind, message), Change(kind, node.file, node.path, message, 0))
            self._changes[kind, message] = replace(old, count=old.count + 1)

    def doubt(self, node: Node, message: str) -> None:
        finding = Finding(UNCERTAIN, "error", node.file, node.path, message)
        self._doubts.setdefault(message, finding)

    def forget(self, file: str, iteration: str) -> None:
        """Keep in mind only the places that can recur: those around a file's iterations."""
        self._seen = {
            key
            for key in self._seen
            if key[0] == file and not f"{key[1]}/".startswith(f"{iteration}/")
        }

    def _is_new(self, node: Node, message: str) -> bool:
        count = len(self._seen)
        self._seen.add((node.file, node.path, message))
        return len(self._seen) > count
