"""Find the entries that a text defines, in its lists and in its paragraphs."""

import re
from pathlib import Path

from openpmd_gen.audit import phrases, scopes
from openpmd_gen.audit.facts import Facts, Presence
from openpmd_gen.audit.fields import FIELD, PROSE, read_field, read_type_field
from openpmd_gen.audit.markdown import Item, Passage, every_sentence, lines_outside_code, passages
from openpmd_gen.audit.phrases import NAME, RUN, spans
from openpmd_gen.audit.text import Entry, Text
from openpmd_gen.load.decoding import read_text
from openpmd_gen.model.problems import GeneratorError, SchemaError

_HEAD = re.compile(
    rf"[*_]*(?:`(?P<quoted>[\w<][^`/=,]*?)(?P<slash>/?)`|(?P<bare>{NAME})(?P<bare_slash>/?))[*_]*"
    r"(?P<rest>$|:$|(?<=[`*])[ :].*)"
)
_LOOKS_LIKE_FIELD = re.compile(r"[\s>]*[-*+] +(type|scope|allowed values?) *:", re.IGNORECASE)
_HOLDER = r"(?i:(?:particle |sub-?)?group|record)"
_CONTAINER = re.compile(
    rf"(?:\b{_HOLDER}|\bnamed) `(?:[^`]*[/>])?({NAME})/?`|`(?:[^`]*[/>])?({NAME})/?` {_HOLDER}\b"
)
_NEW_GROUP = (
    rf"^(?:The )?`({NAME})/?`(?: {_HOLDER})? is an? [*_]*{scopes.SCOPE}[*_]* (?:sub-?)?group\b",
    rf"\b[Tt]he (?:sub-?)?group `({NAME})/?`[^.:;`]* is [*_]{scopes.SCOPE}[*_]",
)


def read_entries(path: Path) -> Text:
    try:
        source = read_text(path, str(path))
    except SchemaError as error:
        problem = error.problems[0]
        raise GeneratorError(
            f"{problem.position}: {problem.cause}. Name a Markdown file in UTF-8 or UTF-16."
        ) from None
    found = passages(source)
    reader = _Reader(Text(str(path), source, found, every_sentence(source, found)))
    for passage in found:
        reader.paragraph(passage)
        for item in passage.items:
            reader.item(item, passage, "")
    reader.finish()
    return reader.text


class _Reader:
    def __init__(self, text: Text) -> None:
        self.text = text
        self.seen: set[int] = set()

    def paragraph(self, passage: Passage) -> None:
        intro, header = passage.intro, self.text.header
        for key, value in re.findall(r"(?i)\bextension (name|ID): `([^`]+)`", intro.text):
            header.setdefault(key.lower(), (value, intro.line))
        if version := re.match(r"(?i)version: \W*(\d{1,9}\.\d{1,9}\.\d{1,9})\b", intro.text):
            header.setdefault("version", (version[1], intro.line))
        if re.search(r"\| ?:?-{3,}", intro.text):
            rows = (row for row in intro.sentences if re.search(r"\w", row.text))
            self.text.unread.update(dict.fromkeys(rows, "a table"))
        elif found := re.match(rf"`({NAME})` is an? ([^.]*\*\([^.]*)", intro.text):
            entry = Entry(found[1], intro.line, passage, [intro.sentences[0]])
            self.text.entries.append(entry)
            if not read_type_field(entry, found[2], Item(intro.sentences[:1], intro.line)):
                self._unread(intro, entry=entry)
        else:
            self._groups(passage)

    def _groups(self, passage: Passage) -> None:
        """A group that a sentence or a heading defines."""
        for sentence in passage.intro.sentences:
            if found := next(filter(None, (re.search(p, sentence.text) for p in _NEW_GROUP)), None):
                entry = Entry(found[1], sentence.line, passage, [sentence], sort="group")
                reading = scopes.stated(found[2])
                entry.facts.presence = reading.presence if reading else None
                entry.note("scope", [sentence], not re.search(r"\b(if|unless)\b", sentence.text))
                self.text.entries.append(entry)
        heading = passage.heading
        found = re.fullmatch(rf"(?i:(?:sub-?)?group) `(?:[^`]*[/>])?({NAME})/`", heading.text)
        if found and not passage.intro.sentences:
            entry = Entry(found[1], heading.line, passage, [*heading.sentences], sort="group")
            self.text.entries.append(entry)

    def item(self, item: Item, passage: Passage, above: str) -> None:
        """An item outside any entry. `above` is the text of the item that holds it."""
        head = _HEAD.fullmatch(item.text)
        has_fields = _has_fields(item)
        has_more = any(PROSE.match(child.text) or _has_fields(child) for child in item.children)
        if head and (has_fields or (has_more and head["quoted"])) and not _names_a_kind(head):
            self._entry(item, head, passage, None, above)
        elif has_fields:
            self.seen.update(below.line for below in item.walk())
            self._unread(item, "no single name")
        elif re.match(r"reserved\b[^:`]*:", item.text, re.IGNORECASE):
            self._reserved_names(item, passage)
        elif head and head["rest"].startswith(":") and re.search(r"\bnames\b", above):
            name, sentences = head["quoted"] or head["bare"], item.all_sentences()
            self.text.entries.append(Entry(name, item.line, passage, sentences, sort="record"))
        elif head and head["quoted"] and not above and _is_like_an_entry(item, head, passage):
            self._unread(item, "no type or scope")
        else:
            self._listed(item, passage, above)
            for child in item.children:
                self.item(child, passage, f"{above} {item.text}")

    def finish(self) -> None:
        text = self.text
        # A list that has records holds no attributes, whatever its heading calls them.
        with_records = {(e.passage, e.owner) for e in text.entries if e.facts.components}
        for entry in text.entries:
            if entry.owner is None and (entry.passage, None) in with_records and entry.is_defined:
                entry.sort = "group" if entry.sort == "group" else "record"
        defined = {entry.name for entry in text.entries if entry.is_defined}
        text.entries[:] = [e for e in text.entries if e.is_defined or e.name not in defined]
        lists = {entry.name: entry.facts.values for entry in text.entries if entry.facts.values}
        for entry in text.entries:
            if entry.values_of in lists:
                entry.facts.values += lists[entry.values_of]
            elif entry.values_of:
                entry.doubts.add("values")
                reason = f"the text lists no values of {entry.values_of}"
                text.unread.update(dict.fromkeys(entry.sources["values"], reason))
        # Wrong indentation turns a list into code, or cuts a field off from its entry.
        lost = {n for n, line in lines_outside_code(text.source) if _LOOKS_LIKE_FIELD.match(line)}
        lost -= self.seen
        for sentence in text.sentences:
            if lost.intersection(range(sentence.line, sentence.last_line + 1)):
                text.unread.setdefault(sentence, "belongs to no entry")
                if before := [entry for entry in text.entries if entry.line <= sentence.line]:
                    before[-1].has_unread = True

    def _unread(self, item: Item, reason: str = "", entry: Entry | None = None) -> None:
        self.text.unread.update(dict.fromkeys(item.all_sentences()[:1], reason))
        if entry:
            entry.has_unread = True

    def _listed(self, item: Item, passage: Passage, above: str) -> None:
        if not (run := re.search(rf"(^|: )({RUN})(?:, \.\.\.|\?)?$", item.text)):
            return
        for word in spans(run[2]):
            if not run[1]:
                self.text.words.setdefault(word, item.line)
            if re.fullmatch(NAME, word) and not above:
                entry = Entry(word, item.line, passage, [*item.sentences], is_defined=False)
                self.text.entries.append(entry)

    def _reserved_names(self, item: Item, passage: Passage) -> None:
        for below in item.walk():
            names = [span for span in spans(below.text) if re.fullmatch(NAME, span)]
            for name in names:
                facts = Facts(presence=Presence("reserved"))
                entry = Entry(name, below.line, passage, [*below.sentences], facts=facts)
                self.text.entries.append(entry)
            if not names and not below.children:
                self._unread(below, "no name")

    def _entry(
        self,
        item: Item,
        head: re.Match[str],
        passage: Passage,
        owner: Entry | None,
        above: str = "",
    ) -> Entry:
        name = head["quoted"] or head["bare"]
        entry = Entry(name, item.line, passage, item.all_sentences(), owner)
        entry.sort = "record" if head["slash"] or head["bare_slash"] else None
        if owner is None:
            _read_surroundings(entry)
        self.text.entries.append(entry)
        self.seen.update(below.line for below in item.walk())
        nested = [child for child in item.children if _is_nested_entry(child)]
        for child in item.children:
            if child not in nested and not read_field(entry, child):
                self._unread(child, entry=entry)
        heads = ((child, _HEAD.fullmatch(child.text)) for child in nested)
        members = [self._entry(child, found, passage, entry) for child, found in heads if found]
        if entry.sort != "group":
            self._components(entry, [m for m in members if m.sort in (None, "record")])
        if "components" in head["rest"] or entry.facts.components:
            entry.facts.is_vector, entry.sort = True, entry.sort or "record"
        elif re.search(r"\w", head["rest"]):
            entry.has_unread = True
        entry.facts.cite = tuple(doi for s in entry.sentences for doi in phrases.dois(s.text))
        if "scope" not in entry.lines and owner is None:
            _imply_scope(entry, above)
        return entry

    def _components(self, record: Entry, components: list[Entry]) -> None:
        """What all components of a record say alike is said of the record."""
        if not components:
            return
        facts, first = record.facts, components[0]
        self.text.entries[:] = [entry for entry in self.text.entries if entry not in components]
        facts.components = facts.components or (tuple(entry.name for entry in components),)
        record.note("components", (entry.sentences[0] for entry in components))
        record.has_unread |= any(entry.has_unread for entry in components)
        said = [entry.facts.shown() for entry in components]
        for aspect in dict.fromkeys(aspect for shown in said for aspect in shown):
            sources = [s for entry in components for s in entry.sources.get(aspect, ())]
            is_sure = not any(aspect in entry.doubts for entry in components)
            is_alike = len({shown.get(aspect) for shown in said}) == 1
            is_alike &= facts.shown().get(aspect) in (None, said[0].get(aspect))
            if aspect == "scope":
                demanded = (e.name for e in components if e.facts.presence == Presence("required"))
                facts.required_components = tuple(demanded)
                record.note("required_components", sources, is_sure)
            elif aspect == "type" and is_alike:
                facts.types, record.lines["type"] = first.facts.types, sources[0].line
                record.note(aspect, sources, is_sure)
            elif aspect.startswith("fixed.") and is_alike:
                name = aspect.removeprefix("fixed.")
                facts.fixed[name] = first.facts.fixed[name]
                record.suggested |= first.suggested
                record.note(aspect, sources, is_sure)
            elif aspect != "shape" or any(entry.facts.shape for entry in components):
                self.text.unread.update(dict.fromkeys(sources, "holds for one component"))
                record.doubts.add(aspect)
                record.has_unread = True


def _read_surroundings(entry: Entry) -> None:
    """What the sentence above a list, or else its heading, says of all entries in it."""
    passage = entry.passage
    leading = [s.text for s in passage.intro.sentences if re.search(r"following|:$", s.text)]
    for words in (*leading[::-1], passage.heading.text):
        if not entry.container and (found := _CONTAINER.search(words)):
            entry.container = found[1] or found[2]
            entry.is_on_components = re.search(r"\bcomponents? of\b", words) is not None
    # A heading is the better witness: sentences above a list are often copied from another.
    for words in (passage.heading.text, *leading[::-1]):
        if not entry.sort and re.search(r"(?i)\battribut", words):
            entry.sort = "attribute"
    leads_to_records = r"(?i)\b(?:following(?: \w+)? |^(?:[\w-]+ ){0,2})records?\b|\bnaming"
    if any(re.search(leads_to_records, words) for words in (*leading, passage.heading.text)):
        entry.sort = entry.sort or "record"


def _imply_scope(entry: Entry, above: str) -> None:
    """A list item around the entry, such as "Optional:", goes before the paragraph."""
    around = scopes.stated(above)
    readings = [around] if around else scopes.above_list(entry.passage, entry.container)
    if readings:
        entry.facts.presence = readings[0].presence
        entry.implied_scopes = tuple(r.presence for r in readings if r.is_sure or r is readings[0])
        agreeing = [r for r in readings if r.is_sure and r.presence == readings[0].presence]
        is_disputed = any(r.is_sure and r not in agreeing for r in readings)
        entry.lines["scope"] = entry.line
        sentences = (reading.sentence for reading in agreeing if reading.sentence)
        entry.note("scope", sentences, readings[0].is_sure and not is_disputed)


def _has_fields(item: Item) -> bool:
    return any(FIELD.match(child.text) for child in item.children)


def _is_nested_entry(item: Item) -> bool:
    head = _HEAD.fullmatch(item.text)
    if not head or not item.children or FIELD.match(item.text) or PROSE.match(item.text):
        return False
    return bool(head["quoted"]) or _has_fields(item)


def _is_like_an_entry(item: Item, head: re.Match[str], passage: Passage) -> bool:
    """Whether a named item has a list of its own, or stands among entries with a description."""
    return bool(item.children or (head["rest"] and any(map(_has_fields, passage.items))))


def _names_a_kind(head: re.Match[str]) -> bool:
    """Whether a head such as "`tensor` records" or "`a` and `b`" speaks of many entries."""
    return re.match(r" [a-z]", head["rest"]) is not None
