"""The part of the model that is about converting files, not about what they hold."""

from dataclasses import dataclass, field

from openpmd_gen.model.problems import Position


@dataclass(frozen=True)
class UpgradeStep:
    """One change to a file of the version before. `entries` and `by` are given as `Node.name`."""

    name: str
    do: str
    entries: tuple[str, ...]
    by: str | None
    stride: int
    doc: str
    position: Position = field(compare=False)
