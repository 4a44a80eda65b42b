"""Read the fields in the list below an entry, such as `type:` and `allowed values:`."""

import re
from collections.abc import Callable, Iterable

from openpmd_gen.audit import phrases, scopes
from openpmd_gen.audit.facts import Case
from openpmd_gen.audit.markdown import DEMAND, Item, Sentence
from openpmd_gen.audit.phrases import NAME, NUMBER, RUN, TUPLE, plain, spans
from openpmd_gen.audit.text import Entry
from openpmd_gen.audit.type_line import read_shape, read_type
from openpmd_gen.model import Constant

FIELD = re.compile(
    r"[*_]*(type|scope|shape|default(?: value)?|components|range(?: of each value)?"
    r"|(?:allowed|possible|available|valid|accepted|permitted|reserved) values?|(?:fixed )?values?)"
    r"[*_]*(?::[*_]*(?= |$)|:|$|(?= [*_(`]| Optional| Required))(.*)",
    re.IGNORECASE,
)
PROSE = re.compile(
    r"[*_]*(des?cription|notes?|examples?|rationale|advice|see|references?|remarks?)\b",
    re.IGNORECASE,
)
_ONE_VALUE = rf"(`[^`]+`|{NUMBER}|zero|one)"


def read_field(entry: Entry, item: Item) -> bool:
    """Take in one item below an entry. False if some of it is not understood."""
    if found := FIELD.match(item.text):
        key = found[1].lower().removeprefix("fixed ").split()[0]
        return _READERS.get(key, _values)(entry, found[2].strip(), item)
    if prose := PROSE.match(item.text):
        if prose[1].lower().endswith("cription"):
            for sentence in item.sentences:
                _description(entry, sentence)
        whole = " ".join(below.text for below in item.walk())
        if prose[1].lower() == "advice" and re.search(r"\b(must|shall) have\b", whole):
            return _settings(entry, item)
        return True
    if re.match(r"(Required|Recommended|Optional)\b", item.text):
        return read_type_field(entry, item.text, item)
    if re.match(rf"`{NAME} *=|{NAME} = `", item.text):
        return _settings(entry, item)
    return _stated_value(entry, item)


def read_type_field(entry: Entry, text: str, item: Item) -> bool:
    """The type may come with a scope, before it or in a sentence of its own."""
    facts, is_read = entry.facts, True
    later = item.sentences[1:]
    text = text.removesuffix(" ".join(sentence.text for sentence in later)) if later else text
    opening = re.match(rf"[*_(]*{scopes.SCOPE}[*_)]*(?: if .*?(?=[*_]\(|$))?", text)
    scoped = [(opening[0], item.sentences[0])] if opening else []
    scoped += [(s.text, s) for s in later if re.match(rf"(?:Only )?[*_]*{scopes.SCOPE}", s.text)]
    for words, sentence in scoped:
        is_read &= _take_scope(entry, scopes.stated(words, entry.container), [sentence])
    line = read_type(text[opening.end() :] if opening else text)
    if line.sort == "group" or not entry.sort:
        entry.sort = line.sort or entry.sort
    facts.types, facts.fields = line.types, leading_names(item.children)
    entry.note("type", item.sentences[:1], line.is_sure)
    if not facts.fields and (line.types or line.shape) and "shape" not in entry.lines:
        facts.shape, facts.is_vector = line.shape, line.is_vector or bool(facts.is_vector)
        entry.note("shape", item.sentences[:1], line.is_shape_sure)
    return is_read and line.is_sure and line.is_shape_sure


def leading_names(items: Iterable[Item]) -> tuple[str, ...]:
    """The code spans with which items begin."""
    runs = filter(None, (re.match(RUN, item.text) for item in items))
    return tuple(span.rstrip("/") for run in runs for span in spans(run[0]))


def _take_scope(entry: Entry, reading: scopes.Reading | None, sentences: list[Sentence]) -> bool:
    """Two statements of the scope that differ leave it in doubt."""
    known = entry.facts.presence
    is_sure = reading is not None and reading.is_sure and known in (None, reading.presence)
    entry.facts.presence = known or (reading.presence if reading else None)
    entry.note("scope", sentences, is_sure)
    return is_sure


def _scope(entry: Entry, text: str, item: Item) -> bool:
    return _take_scope(entry, scopes.stated(text, entry.container), item.all_sentences())


def _shape(entry: Entry, text: str, item: Item) -> bool:
    shape = read_shape(text)
    if shape:
        entry.facts.shape, entry.lines["shape"] = shape, item.line
        entry.facts.is_vector = bool(entry.facts.is_vector)
    entry.note("shape", item.sentences, shape is not None)
    return shape is not None


def _lone_value(entry: Entry, text: str) -> Constant | None:
    """The value of a text attribute stays text, even if it looks like a number."""
    value = phrases.lone_constant(text)
    is_text = entry.facts.types == ("string",) and text.startswith("`")
    return spans(text)[0] if value is not None and is_text else value


def _default(entry: Entry, text: str, item: Item) -> bool:
    entry.facts.default = _lone_value(entry, text)
    entry.note("default", item.sentences, entry.facts.default is not None)
    return entry.facts.default is not None


def _value(entry: Entry, text: str, item: Item) -> bool:
    if item.children or len(spans(text)) > 1:
        return _values(entry, text, item)
    value = _lone_value(entry, re.sub(r"^(?:fixed to|always) ", "", text))
    if value is not None:
        entry.facts.value = (Case(value),)
    entry.note("value", item.sentences, value is not None)
    entry.suggested.add("value")
    return value is not None


def _range(entry: Entry, text: str, item: Item) -> bool:
    entry.facts.range = phrases.interval(text)
    entry.note("range", item.sentences, bool(entry.facts.range))
    return bool(entry.facts.range)


def _components(entry: Entry, text: str, item: Item) -> bool:
    sets = [tuple(spans(part)) for part in re.split(r"\) or \(", text)]
    sets.append(leading_names(item.children))
    entry.facts.components = tuple(filter(None, sets))
    entry.facts.is_vector = entry.facts.is_vector or bool(entry.facts.components)
    is_sure = not re.sub(r"`\w+/?`|\) or \(|\band\b|[(),. ]", "", text)
    is_sure &= all(re.match(r"`\w+/?`", child.text) for child in item.children)
    entry.note("components", item.sentences, is_sure and bool(entry.facts.components))
    return "components" not in entry.doubts


def _values(entry: Entry, text: str, item: Item) -> bool:
    facts, is_sure = entry.facts, True
    for words, part in ((text, item), *((child.text, child) for child in item.children)):
        if fixed := re.search(r"\bfixed to `([^`]+)`", words):
            before = words[: fixed.start()]
            when = scopes.clause("if", " or ".join(f"`{span}`" for span in spans(before)))
            facts.value += (Case(phrases.constant(fixed[1]), when if when.terms else None),)
        elif same := re.match(rf"(?:the )?same as (?:for )?`({NAME})`", words):
            entry.values_of = same[1]
        elif re.match(r"reserved\b", words):
            facts.reserved += tuple(spans(words)) + leading_names(part.children)
        elif plain(words) == "" or re.match(r"\W*see\b", words):
            facts.is_open |= words in ("...", "\u2026")
        else:
            values = _listed_values(words, is_inline=part is item)
            is_sure &= bool(values)
            facts.values += values
            entry.lines.update({f"values.{value}": part.line for value in values})
    is_sure &= bool(facts.value or facts.values or facts.reserved or entry.values_of)
    for aspect in ("value", "values", "reserved"):
        entry.note(aspect, item.sentences, is_sure)
    return is_sure


def _listed_values(words: str, is_inline: bool) -> tuple[str, ...]:
    """The values with which an item begins. None if it describes values and names none."""
    if run := re.match(RUN, words):
        rest = words[run.end() :]
        is_more = bool(re.match(r" *(?:followed|plus|\+|to\b|\.\.|- *`)", rest))
        is_more |= is_inline and bool(re.search(r"\w", re.sub(r"\([^()]*\)", "", rest)))
        values = tuple(spans(run[0]))
        return () if is_more or any(re.search("<.*>", value) for value in values) else values
    bare = plain(re.split(r": | \(", words)[0]).strip("'\"")
    is_word = re.fullmatch(r"[\w.+-]+(?: [A-Z]\w+)?", bare) and bare.lower() not in ("any", "etc")
    return (bare,) if is_word and not is_inline else ()


def _reserved_values(entry: Entry, text: str, item: Item) -> bool:
    """A list of nothing but reserved values names some and forbids none."""
    facts, known = entry.facts, entry.facts.values
    is_read = _values(entry, text, item)
    if known:
        facts.values, facts.reserved = known, facts.reserved + facts.values[len(known) :]
    else:
        facts.is_open = True
    return is_read


def _description(entry: Entry, sentence: Sentence) -> None:
    """A statement in a description is sure only if it fills its sentence."""
    facts, text = entry.facts, re.sub(r"^[*_]*\w+[*_]*:[*_]* *", "", sentence.text)
    if facts.presence is None and (reading := scopes.in_description(sentence)):
        _take_scope(entry, reading, [sentence])
    default = rf"(?:[Tt]he )?\b[Dd]efault(?: value)?(?: is|s to|:) {_ONE_VALUE}"
    found = re.search(default, text) or re.search(rf"{_ONE_VALUE}(?: value)? \(the default\)", text)
    if found and "default" not in entry.lines:
        facts.default = phrases.constant(found[1].strip("`"))
        entry.note("default", [sentence], plain(text) == plain(found[0]))
    lead = r"(?:[Pp]ossible|[Aa]llowed) values are:?|[Mm]ust be(?: set to)?(?: either| one of)?:?"
    if found := re.search(rf"(?:If present, )?(?:{lead}) ({RUN})", text):
        values, is_sure = spans(found[1]), plain(text) == plain(found[0])
    else:
        values = list(dict.fromkeys(re.findall(rf"`{re.escape(entry.name)} ==? ([^`]+)`", text)))
        values, is_sure = values if len(values) > 1 else [], False
    if len(values) == 1 and "value" not in entry.lines:
        facts.value = (Case(phrases.constant(values[0])),)
        entry.note("value", [sentence], is_sure)
    elif values and "values" not in entry.lines:
        facts.values = tuple(values)
        entry.note("values", [sentence], is_sure)


def _settings(entry: Entry, item: Item) -> bool:
    """`name = value`, perhaps several of them, and perhaps under a condition."""
    sentences = item.all_sentences()
    text = " ".join(sentence.text for sentence in sentences)
    condition = re.search(r"\b(if|when|unless) ([^,;:]*)", text)
    when = condition and scopes.clause(condition[1], condition[2])
    found = list(phrases.settings(text.replace(condition[0], "") if condition else text))
    seen: set[str] = set()
    for name, value in found:
        own = next((sentence for sentence in sentences if name in sentence.text), sentences[0])
        used = [s for s in sentences if s is own or s.text.endswith("have:")]
        is_sure = not when and name not in seen and not any(map(_is_qualified, used))
        case = Case(value, None if name in seen else when)
        entry.facts.fixed[name] = (*entry.facts.fixed.get(name, ()), case)
        entry.note(f"fixed.{name}", used, is_sure)
        seen.add(name)
    return bool(found)


def _is_qualified(sentence: Sentence) -> bool:
    """Whether it says more than its settings. What stands in brackets only explains a value."""
    rest = re.sub(r"`[^`]*`|\$[^$]*\$|\((?:[^()]|\([^()]*\))*\)", "", sentence.text)
    words = r"\b(?:or|for|except|not|should|may|e\.g)\b"
    return len(DEMAND.findall(rest)) > 1 or re.search(words, rest) is not None


def _stated_value(entry: Entry, item: Item) -> bool:
    """`someName: 1.0`, or `someName: [m] (1., 0., ...)` with the unit in words before the tuple."""
    found = re.fullmatch(r"(?:`(\w+)`|([a-z]+[A-Z]\w*)) *[:=] *(.*)", item.text)
    if not found:
        return False
    name, words = found[1] or found[2], found[3]
    unit = r"\[[^\]]*\] *|[\w /^*-]{1,40}?(?:, equivalent to|, i\.e\.,?|:) *"
    value = phrases.lone_constant(re.sub(rf"^(?:{unit})(?=`?{TUPLE})", "", words))
    is_sure = value is not None
    if value is None and (first := re.search(rf"{TUPLE}|`({NUMBER})`", words)):
        value = phrases.constant(first[1] or first[0])
    if value is not None:
        entry.facts.fixed[name] = (Case(value),)
        entry.suggested.add(f"fixed.{name}")
    entry.note(f"fixed.{name}", item.sentences, is_sure)
    return is_sure


_READERS: dict[str, Callable[[Entry, str, Item], bool]] = {
    "type": read_type_field,
    "scope": _scope,
    "shape": _shape,
    "default": _default,
    "value": _value,
    "range": _range,
    "components": _components,
    "reserved": _reserved_values,
}
