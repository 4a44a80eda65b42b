"""What a text or a schema says of one entry, in the terms in which the two are compared."""

from dataclasses import dataclass, field

from openpmd_gen.model import Constant, Range, prose

NOTHING = "nothing"


@dataclass(frozen=True)
class Clause:
    """A condition, reduced to the names and values that it mentions and to its sense."""

    terms: frozenset[str]
    negated: bool
    words: str
    is_plain: bool = False
    """Whether it only tests attributes for presence or for values, so that nothing is lost."""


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
    required_components: tuple[str, ...] | None = None
    fields: tuple[str, ...] = ()
    cite: tuple[str, ...] = ()
    fixed: dict[str, tuple[Case, ...]] = field(default_factory=dict)
    """What it demands of other attributes. For an attribute, that can only be its unit."""

    def listed(self) -> dict[str, tuple[str, ...]]:
        """The aspects that are lists, in which the order does not matter."""
        return {
            "components": tuple(f"({', '.join(names)})" for names in self.components),
            "required_components": self.required_components or (),
            "values": (*self.values, *["..."] * self.is_open),
            "reserved": self.reserved,
            "fields": self.fields,
            "cite": self.cite,
        }

    def shown(self) -> dict[str, str]:
        """Each aspect that is stated, in the words that the audit prints and departures quote."""
        aspects = {
            "type": " or ".join(self.types),
            "shape": self._shape(),
            "scope": str(self.presence or ""),
            "default": "" if self.default is None else shown_constant(self.default),
            "range": prose.bounds(Range(**self.range)),
            **{aspect: ", ".join(dict.fromkeys(items)) for aspect, items in self.listed().items()},
            "value": shown_cases(self.value),
            **{f"fixed.{name}": shown_cases(cases) for name, cases in self.fixed.items()},
        }
        return {aspect: words for aspect, words in aspects.items() if words}

    def summary(self) -> str:
        """The type, the shape and the scope, in a few words."""
        parts = " or ".join(self.types), self.shape and self._shape(), self.presence
        return ", ".join(str(part) for part in parts if part) or "a name"

    def _shape(self) -> str:
        if self.shape:
            return f"[{', '.join(self.shape)}]"
        sizes = sorted({str(len(names)) for names in self.components})
        if self.is_vector:
            return f"a vector of {prose.series(sizes)} components" if sizes else "a vector"
        return "" if self.is_vector is None else "a scalar"


def shown_constant(value: Constant) -> str:
    if isinstance(value, tuple):
        return f"({', '.join('...' if item is ... else shown_constant(item) for item in value)})"
    return prose.constant(value)


def shown_cases(cases: tuple[Case, ...]) -> str:
    return "; ".join(
        f"{shown_constant(case.value)} {case.when.words if case.when else ''}".strip()
        for case in cases
    )


def filled(value: Constant, length: int) -> Constant:
    """`(1, ..., 0)` with the last item repeated up to a length."""
    if not isinstance(value, tuple) or value.count(...) != 1 or value[-1] is ...:
        return value
    at = value.index(...)
    return (*value[:at], *[value[at + 1]] * (length - len(value) + 1), *value[at + 1 :])
