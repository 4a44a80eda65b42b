"""Find the entries that a text defines, and what it says of each."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

from openpmd_gen.audit import phrases
from openpmd_gen.audit.facts import Case, Facts, Presence
from openpmd_gen.audit.markdown import Item, Passage, passages, without_code
from openpmd_gen.audit.phrases import NAME, RUN, plain, spans

_HEAD = re.compile(
    rf"[*_]*(`?)(?P<name>{NAME}|<[\w ]+>)(?P<slash>/?)\1[*_]*(?P<rest>$|:$|(?<=[`*])[ :].*)"
)
_FIELD = re.compile(
    r"[*_]*(type|scope|default|components|range|(?:allowed|possible) values?|reserved values)\b"
    r"(?:[ a-z]{0,20}[*_]*:[*_]*(?= |$)|[*_]*:?)(.*)",
    re.IGNORECASE,
)
_PROSE = re.compile(r"[*_]*(des?cription|notes?|examples?|rationale|advice|see)\b", re.IGNORECASE)
_LOOKS_LIKE_FIELD = re.compile(r"[\s>]*[-*+] +(type|scope|allowed values?) *:", re.IGNORECASE)


@dataclass(eq=False)
class Entry:
    """An attribute, record or group, as the text defines it."""

    name: str
    line: int
    passage: Passage
    owner: "Entry | None" = None
    facts: Facts = field(default_factory=Facts)
    lines: dict[str, int] = field(default_factory=dict)
    """Where each aspect is stated."""
    is_group: bool = False
    is_defined: bool = True
    """False for a name that is only listed, and so may be a value or an example."""
    scope_is_implied: bool = False
    """True if the scope comes from the words above the list."""
    values_of: str | None = None
    """The entry whose allowed values it shares."""

    @property
    def is_placeholder(self) -> bool:
        return self.name.startswith("<")


@dataclass(frozen=True, order=True)
class Unread:
    """A part of the text that may state a rule, and that was not compared."""

    line: int
    what: str


@dataclass
class Text:
    """All that was found in a text."""

    entries: list[Entry] = field(default_factory=list)
    unread: list[Unread] = field(default_factory=list)
    words: dict[str, int] = field(default_factory=dict)
    """The items of lists that hold nothing but code spans, with their lines."""
    header: dict[str, Item] = field(default_factory=dict)
    """The `name` and the `id` of an extension."""


def read_entries(source: str) -> Text:
    reader, source = _Reader(), without_code(source)
    for passage in passages(source):
        reader.paragraph(passage)
        for item in passage.items:
            reader.item(item, passage, "")
    lists = {entry.name: entry.facts.values for entry in reader.text.entries if entry.facts.values}
    for entry in reader.text.entries:
        if entry.values_of in lists:
            entry.facts.values += lists[entry.values_of]
        elif entry.values_of:
            what = f"{entry.name}: the text lists no values of {entry.values_of}"
            reader.text.unread.append(Unread(entry.lines["values"], what))
    # Wrong indentation turns a list into code, or cuts a field off from its entry.
    for number, line in enumerate(source.split("\n"), 1):
        if _LOOKS_LIKE_FIELD.match(line) and number not in reader.seen:
            reader.text.unread.append(Unread(number, f"belongs to no entry: {plain(line)}"))
    return reader.text


class _Reader:
    def __init__(self) -> None:
        self.text = Text()
        self.seen: set[int] = set()

    def paragraph(self, passage: Passage) -> None:
        intro = passage.intro
        for key, value in re.findall(r"\bextension (name|ID): `([^`]+)`", intro.text):
            self.text.header.setdefault(key.lower(), Item(value, intro.line))
        if re.search(r"\| ?:?-{3,}", intro.text):
            self.text.unread.append(Unread(intro.line, f"is a table: {plain(intro.text)}"))
        elif found := re.match(rf"`({NAME})` is an? ([^.]*\*\([^.]*)", intro.text):
            entry = Entry(found[1], intro.line, passage)
            _type(entry, found[2], intro)
            self.text.entries.append(entry)

    def item(self, item: Item, passage: Passage, above: str) -> None:
        """An item outside any entry. `above` is the text of the item that holds it."""
        head = _HEAD.fullmatch(item.text)
        has_fields = _has_fields(item)
        has_prose = any(_PROSE.match(child.text) for child in item.children)
        if head and (has_fields or (has_prose and "`" in item.text)) and not _names_a_kind(head):
            self._entry(item, head, passage, None)
        elif has_fields:
            self.seen.update(below.line for below in item.walk())
            self.text.unread.append(Unread(item.line, f"has no single name: {plain(item.text)}"))
        elif re.match(r"reserved\b[^:`]*:", item.text, re.IGNORECASE):
            self._reserved_names(item, passage)
        elif head and head["rest"].startswith(":") and re.search(r"\bnames\b", above):
            self.text.entries.append(Entry(head["name"], item.line, passage, is_group=True))
        elif head and head[1] and not above and _is_like_an_entry(item, head, passage):
            self.text.unread.append(Unread(item.line, f"has no type or scope: {plain(item.text)}"))
        else:
            self._listed(item, passage, above)
            for child in item.children:
                self.item(child, passage, f"{above} {item.text}")

    def _listed(self, item: Item, passage: Passage, above: str) -> None:
        if not (run := re.search(rf"(^|: )({RUN})(?:, \.\.\.|\?)?$", item.text)):
            return
        for word in spans(run[2]):
            if not run[1]:
                self.text.words.setdefault(word, item.line)
            if re.fullmatch(NAME, word) and not above:
                self.text.entries.append(Entry(word, item.line, passage, is_defined=False))

    def _reserved_names(self, item: Item, passage: Passage) -> None:
        for below in item.walk():
            names = [span for span in spans(below.text) if re.fullmatch(NAME, span)]
            for name in names:
                facts = Facts(presence=Presence("reserved"))
                self.text.entries.append(Entry(name, below.line, passage, facts=facts))
            if not names and not below.children:
                self.text.unread.append(Unread(below.line, f"has no name: {plain(below.text)}"))

    def _entry(
        self, item: Item, head: re.Match[str], passage: Passage, owner: Entry | None
    ) -> None:
        entry = Entry(head["name"], item.line, passage, owner, is_group=bool(head["slash"]))
        self.text.entries.append(entry)
        self.seen.update(below.line for below in item.walk())
        facts = entry.facts
        for child in item.children:
            if not self._field(entry, child):
                self.text.unread.append(Unread(child.line, f"{entry.name}: {plain(child.text)}"))
        if "components" in head["rest"] or facts.components:
            facts.is_vector = True
        facts.cite = tuple(doi for below in item.walk() for doi in phrases.dois(below.text))
        if facts.presence is None:
            facts.presence = phrases.presence_in_context(passage.heading, passage.intro.text)
            entry.scope_is_implied = True

    def _field(self, entry: Entry, item: Item) -> bool:
        """Take in one item below an entry. False if it is not understood."""
        whole = " ".join(below.text for below in item.walk())
        if found := _FIELD.match(item.text):
            key = found[1].lower().split()[0]
            return _READERS[key](entry, found[2].strip(), item)
        if prose := _PROSE.match(item.text):
            if prose[1].lower().endswith("cription"):
                _description(entry, item)
            if prose[1].lower() == "advice" and re.search(r"\b(must|shall) have\b", whole):
                return _settings(entry, whole, item)
            return True
        if re.match(r"(Required|Recommended|Optional)\b", item.text) and phrases.types(item.text):
            return _type(entry, item.text, item)
        if (head := _HEAD.fullmatch(item.text)) and item.children and "`" in item.text:
            self._entry(item, head, entry.passage, entry)
            return True
        is_setting = re.match(rf"`{NAME} *=|{NAME} = `", item.text)
        return bool(is_setting) and _settings(entry, whole, item)


def _has_fields(item: Item) -> bool:
    return any(_FIELD.match(child.text) for child in item.children)


def _is_like_an_entry(item: Item, head: re.Match[str], passage: Passage) -> bool:
    """Whether a named item has a list of its own, or stands among entries with a description."""
    return bool(item.children or (head["rest"] and any(map(_has_fields, passage.items))))


def _names_a_kind(head: re.Match[str]) -> bool:
    """Whether a head such as "`tensor` records" speaks of many entries at once."""
    return re.match(r" [a-z]", head["rest"]) is not None


def _type(entry: Entry, text: str, item: Item) -> bool:
    facts = entry.facts
    if stated := phrases.presence(text):
        facts.presence, entry.lines["scope"] = stated, item.line
    entry.lines["type"] = entry.lines["shape"] = item.line
    entry.is_group |= re.search(r"\bgroup\.?$", text) is not None
    facts.types, facts.fields = phrases.types(text), _names(item.children)
    if facts.types and not facts.fields:
        facts.shape, facts.is_vector = phrases.shape(text), "each component" in text
    return bool(facts.types) or entry.is_group


def _scope(entry: Entry, text: str, item: Item) -> bool:
    entry.facts.presence = phrases.presence(text) or Presence(plain(text) or "empty")
    entry.lines["scope"] = item.line
    return True


def _default(entry: Entry, text: str, item: Item) -> bool:
    if given := (spans(text) or [plain(text)])[0]:
        entry.facts.default, entry.lines["default"] = phrases.constant(given), item.line
    return bool(given)


def _range(entry: Entry, text: str, item: Item) -> bool:
    entry.facts.range, entry.lines["range"] = phrases.interval(text), item.line
    return bool(entry.facts.range)


def _components(entry: Entry, text: str, item: Item) -> bool:
    sets = [tuple(spans(part)) for part in re.split(r"\) or \(", text)] + [_names(item.children)]
    entry.facts.components, entry.lines["components"] = tuple(filter(None, sets)), item.line
    return bool(entry.facts.components)


def _values(entry: Entry, text: str, item: Item) -> bool:
    facts = entry.facts
    entry.lines.update(dict.fromkeys(("value", "values", "reserved"), item.line))
    for part in (Item(text, item.line), *item.children):
        words = part.text
        if fixed := re.search(r"\bfixed to `([^`]+)`", words):
            before = words[: fixed.start()]
            when = phrases.clause("if", " or ".join(f"`{span}`" for span in spans(before)))
            facts.value += (Case(phrases.constant(fixed[1]), when if when.terms else None),)
        elif same := re.match(rf"(?:the )?same as (?:for )?`({NAME})`", words):
            entry.values_of = same[1]
        elif re.match(r"reserved\b", words):
            facts.reserved += tuple(spans(words)) + _names(part.children)
        elif plain(words) == "" or re.match(r"\W*see\b", words):
            facts.is_open |= words in ("...", "\u2026")
        else:
            run = re.match(RUN, words)
            for value in spans(run[0]) if run else [plain(re.split(r": | \(", words)[0])]:
                facts.values += (value,)
                entry.lines[f"values.{value}"] = part.line
    return bool(facts.value or facts.values or facts.reserved or entry.values_of)


def _suggested_values(entry: Entry, text: str, item: Item) -> bool:
    """A list of nothing but reserved values names some and forbids none."""
    facts, known = entry.facts, entry.facts.values
    is_read = _values(entry, text, item)
    if known:
        facts.values, facts.reserved = known, facts.reserved + facts.values[len(known) :]
    else:
        facts.is_open = True
    return is_read


def _description(entry: Entry, item: Item) -> None:
    facts, lines = entry.facts, entry.lines
    if facts.presence is None and (stated := phrases.presence_in_prose(item.text)):
        facts.presence, lines["scope"] = stated, item.line
    if facts.default is None and (default := phrases.default_in_prose(item.text)) is not None:
        facts.default, lines["default"] = default, item.line
    values = phrases.values_in_prose(entry.name, item.text)
    if len(values) == 1:
        facts.value, lines["value"] = (Case(phrases.constant(values[0])),), item.line
    elif values and not facts.values:
        facts.values, lines["values"] = tuple(values), item.line


def _settings(entry: Entry, text: str, item: Item) -> bool:
    found = list(phrases.settings(text))
    for name, case in found:
        entry.facts.fixed[name] = (*entry.facts.fixed.get(name, ()), case)
        entry.lines[f"fixed.{name}"] = item.line
    return bool(found)


def _names(items: Iterable[Item]) -> tuple[str, ...]:
    """The code spans with which items begin."""
    runs = filter(None, (re.match(RUN, item.text) for item in items))
    return tuple(span.rstrip("/") for run in runs for span in spans(run[0]))


_READERS: dict[str, Callable[[Entry, str, Item], bool]] = {
    "type": _type,
    "scope": _scope,
    "default": _default,
    "range": _range,
    "components": _components,
    "allowed": _values,
    "possible": _values,
    "reserved": _suggested_values,
}
