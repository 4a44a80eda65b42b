"""What a text or a schema says of one entry, in the terms in which the two are compared."""

from dataclasses import dataclass, field

from openpmd_gen.model import Constant


@dataclass(frozen=True)
class Clause:
    """A condition, reduced to the names and values that it mentions and to its sense."""

    terms: frozenset[str]
    negated: bool
    words: str


@dataclass(frozen=True)
class Presence:
    """A scope that holds under `when`, and the one that holds `otherwise`."""

    scope: str
    when: Clause | None = None
    otherwise: str = "optional"

    def __str__(self) -> str:
        text = f"{self.scope} {self.when.words}" if self.when else self.scope
        return text if self.otherwise == "optional" else f"{text}, else {self.otherwise}"


@dataclass(frozen=True)
class Case:
    """A fixed value. A tuple from a text may hold `...`, which stands for items left out."""

    value: Constant
    when: Clause | None = None


@dataclass
class Facts:
    """Each aspect is None or empty where nothing is stated."""

    types: tuple[str, ...] = ()
    shape: tuple[str, ...] | None = None
    """The length of each axis, as in `2*N` or `any`."""
    is_vector: bool | None = None
    presence: Presence | None = None
    default: Constant | None = None
    value: tuple[Case, ...] = ()
    values: tuple[str, ...] = ()
    is_open: bool = False
    reserved: tuple[str, ...] = ()
    range: dict[str, float] = field(default_factory=dict)
    components: tuple[tuple[str, ...], ...] = ()
    fields: tuple[str, ...] = ()
    cite: tuple[str, ...] = ()
    fixed: dict[str, tuple[Case, ...]] = field(default_factory=dict)
    """What it demands of other attributes. For an attribute, that can only be its unit."""
