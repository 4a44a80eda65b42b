"""Compare two forms of one attribute, and the fields that it shares with data."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from openpmd_gen.model import Attribute, Capture, Grammar, Length, Scalar, Schema, Value, prose
from openpmd_gen.model.vocabulary import family, mixed
from openpmd_gen.resolve.compare import covering
from openpmd_gen.resolve.compare.changes import Change, Step, Subject
from openpmd_gen.resolve.compare.logic import Demand, Demands, refuses_more

CONDITIONS = {
    "required_if": "it is required if",
    "recommended_if": "it is recommended if",
    "unless": "it may be absent if",
    "only_if": "it has a meaning only if",
}


@dataclass(frozen=True)
class Placed:
    """An attribute, with the schema and the node in which its conditions are read."""

    schema: Schema
    node: str
    attribute: Attribute

    def demands(self, *each: Demand) -> Demands:
        return Demands(self.schema, self.node, each)

    @property
    def needed(self) -> Demands:
        """The cases in which its absence is an error."""
        entry = self.attribute
        if entry.scope != "required" and not entry.required_if:
            return self.demands()
        outcomes = (entry.only_if, True), (entry.required_if, True), (entry.unless, False)
        return self.demands(Demand(tuple((c.source, holds) for c, holds in outcomes if c)))

    @property
    def meaningful(self) -> Demands:
        only_if = self.attribute.only_if
        return self.demands(Demand(((only_if.source, True),) if only_if else ()))

    @property
    def grammar(self) -> Grammar | None:
        return grammars_of(self.schema).get(self.attribute.grammar or "")


def grammars_of(schema: Schema) -> dict[str, Grammar]:
    return {k: v for part in (*schema.builds_on, schema) for k, v in part.grammars.items()}


def attribute_changes(subject: Subject, before: Placed, after: Placed) -> Iterator[Change]:
    old, new = before.attribute, after.attribute
    retyped = (family(old.types), mixed(old.types)) != (family(new.types), mixed(new.types))
    yield from type_changes(subject, old.types, new.types, python=retyped)
    is_reranked = len(old.shape) != len(new.shape)
    takes_one = new.one_for_all or (new.or_single_element and new.shape in ((None,), (1,)))
    for change in shape_changes(subject, old.shape, new.shape, python=is_reranked):
        spared = tuple(party for party in change.breaks if party != "files")
        yield (
            replace(change, breaks=spared, step="minor") if takes_one and not old.shape else change
        )
    yield from subject.plain(
        "or_single_element",
        old.or_single_element,
        new.or_single_element,
        files=old.or_single_element,
        readers=new.or_single_element,
    )
    yield from subject.plain(
        "one_for_all",
        old.one_for_all,
        new.one_for_all,
        files=old.one_for_all,
        readers=new.one_for_all,
    )
    if old.naming and new.naming:
        yield from capture_changes(subject, old.naming.captures, new.naming.captures)
    leniency = old.lenient, new.lenient
    yield from subject.plain("lenient", *leniency, files=old.lenient, readers=new.lenient)
    yield from _presence_changes(subject, before, after)
    yield from value_changes(
        subject,
        Listed(old.values, old.reserved, old.open),
        Listed(new.values, new.reserved, new.open),
        python=True,
    )
    if old.range != new.range:
        was, now = (a.range and prose.bounds(a.range) for a in (old, new))
        whole = family(old.types) == family(new.types) == "integer"
        yield subject.change(
            "range",
            was or None,
            now or None,
            files=not covering.range_covers(new.range, old.range, whole_numbers=whole),
            readers=not covering.range_covers(old.range, new.range, whole_numbers=whole),
        )
    yield from _pattern_changes(subject, before, after)
    both = old.unit is not None and new.unit is not None
    yield from subject.plain("unit", old.unit, new.unit, files=both, readers=both, step="revision")
    yield from subject.plain("role", old.role, new.role, python=bool(old.role), step="none")
    yield from subject.wording(old, new, "doc", "notes", "examples", "cite")


def capture_changes(
    subject: Subject, old: Sequence[Capture], new: Sequence[Capture]
) -> Iterator[Change]:
    """Another type or pattern makes the entry stand for other names."""
    before = {capture.name: capture for capture in old}
    for now in new:
        if (was := before.get(now.name)) is None:
            continue
        if (was.type, was.pattern) != (now.type, now.pattern):
            one, two = (f"{each.type} that matches {each.pattern}" for each in (was, now))
            retyped = was.type != now.type
            yield subject.change(
                "captures", one, two, item=now.name, files=True, readers=True, python=retyped
            )
        names = was.python, now.python
        yield from subject.plain("python", *names, item=now.name, python=True, step="none")
        yield from subject.wording(was, now, "doc", "example", item=now.name)


def type_changes(
    subject: Subject,
    old: Sequence[str],
    new: Sequence[str],
    *,
    python: bool = False,
    item: str = "",
) -> Iterator[Change]:
    files, readers = not covering.types_cover(new, old), not covering.types_cover(old, new)
    if files or readers:
        was, now = (prose.series(types or ["any"]) for types in (old, new))
        yield subject.change(
            "type", was, now, item=item, files=files, readers=readers, python=python
        )


def shape_changes(
    subject: Subject,
    old: Sequence[Length] | None,
    new: Sequence[Length] | None,
    *,
    python: bool = False,
) -> Iterator[Change]:
    files, readers = not covering.shape_covers(new, old), not covering.shape_covers(old, new)
    if files or readers:
        was, now = ("free" if shape is None else prose.shape(shape) for shape in (old, new))
        yield subject.change("shape", was, now, files=files, readers=readers, python=python)


def _presence_changes(subject: Subject, before: Placed, after: Placed) -> Iterator[Change]:
    """Scope and conditions act together, so each of their changes bears the joint effect."""
    old, new = before.attribute, after.attribute
    files = refuses_more(after.needed, before.needed)
    readers = refuses_more(before.needed, after.needed)
    python = old.is_certain and not new.is_certain
    if old.scope != new.scope:
        yield subject.change(
            "scope", old.scope, new.scope, files=files, readers=readers, python=python
        )
    for field, words in CONDITIONS.items():
        was, now = getattr(old, field), getattr(new, field)
        if covering.is_same(was, now):
            continue
        summary = f"{words} {now.sentence}" if now else f"it has lost the condition {field}"
        summary += f" (before: {was.sentence})" if was else ""
        matters = field != "recommended_if"
        is_lost = field == "only_if" and refuses_more(before.meaningful, _as(after, before))
        yield subject.change(
            field,
            was and was.source,
            now and now.source,
            summary,
            files=(matters and files) or is_lost,
            readers=matters and readers,
            python=python and field == "only_if",
        )
    # A default is the meaning of absence, so it matters only to those who may leave the value out.
    could_lack, can_lack = old.scope != "required", new.scope != "required"
    yield from subject.plain(
        "default",
        old.default,
        new.default,
        files=could_lack and can_lack and old.default is not None,
        readers=can_lack and old.default is not None,
        python=python and old.default is not None,
    )


def _as(placed: Placed, other: Placed) -> Demands:
    """Where one attribute has a meaning, in the files of the other's schema."""
    return other.demands(*placed.meaningful.each)


def _language(entry: Attribute) -> object:
    """Equal for two attributes whose patterns or grammars are written alike."""
    if entry.pattern or not entry.syntax:
        return entry.pattern
    return [(p.name, p.rule, p.words, p.pattern) for p in entry.syntax.productions]


def _pattern_changes(subject: Subject, before: Placed, after: Placed) -> Iterator[Change]:
    old, new = before.attribute, after.attribute
    if _language(old) == _language(new):
        yield from subject.wording(old, new, "form")
        return
    files, readers = new.has_form, old.has_form
    was, now = (a.grammar and f"the grammar {a.grammar}" for a in (old, new))
    was, now, summary = was or old.pattern, now or new.pattern, ""
    if before.grammar and after.grammar:
        files = not covering.grammar_covers(after.grammar, before.grammar)
        readers = not covering.grammar_covers(before.grammar, after.grammar)
        texts = "other" if files and readers else "fewer" if files else "more" if readers else ""
        summary = f"{now} accepts {texts or 'the same'} texts"
    elif family(old.types) != family(new.types):  # The change of type says whom this breaks.
        files = readers = False
    step: Step = "minor" if files or readers or not summary else "revision"
    yield subject.change("pattern", was, now, summary, files=files, readers=readers, step=step)


@dataclass(frozen=True)
class Listed:
    """The listed values of an attribute or of data."""

    values: tuple[Value, ...]
    reserved: tuple[Scalar, ...] = ()
    open: bool = False

    @property
    def is_closed(self) -> bool:
        return bool(self.values) and not self.open


def value_changes(
    subject: Subject, old: Listed, new: Listed, *, python: bool = False
) -> Iterator[Change]:
    """With `python`, a closed list is also a `Literal` type."""
    if old.is_closed != new.is_closed:
        states = ("closed", "open") if old.is_closed else ("open", "closed")
        yield subject.change(
            "open",
            *states,
            "only the listed values pass" if new.is_closed else "values that are not listed pass",
            files=new.is_closed,
            readers=old.is_closed,
            python=python,
        )
    before, after = ({entry.value: entry for entry in side.values} for side in (old, new))
    for value in before | after:
        was, now, item = before.get(value), after.get(value), prose.constant(value)
        here = subject.at((now or before[value]).position)
        if was is None:
            summary = f"the value {item} is new"
            yield here.change("values", None, item, summary, item=item, readers=old.is_closed)
        elif now is None:
            summary, lost = f"the value {item} is gone", new.is_closed
            typed = python and lost and old.is_closed and value not in new.reserved
            yield here.change("values", item, None, summary, item=item, files=lost, python=typed)
        else:
            labels = was.labelled, now.labelled
            yield from here.plain("labelled", *labels, item=item, files=was.labelled)
            roles = was.role, now.role
            yield from here.plain("role", *roles, item=item, python=bool(was.role), step="none")
            yield from here.wording(was, now, "doc", "cite", item=item)
    for value in dict.fromkeys((*old.reserved, *new.reserved)):
        item = prose.constant(value)
        if value not in old.reserved:
            yield subject.change("reserved", None, item, f"the value {item} is reserved", item=item)
        elif value not in new.reserved:
            summary = f"the value {item} is no longer reserved"
            lost = new.is_closed and value not in after
            yield subject.change(
                "reserved", item, None, summary, item=item, files=lost, python=python and lost
            )
