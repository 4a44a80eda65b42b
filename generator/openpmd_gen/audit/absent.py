"""Judge an entry of the schema that no entry of the text was paired with."""

import re
from collections.abc import Sequence

from openpmd_gen.audit.compare import Outcome
from openpmd_gen.audit.facts import NOTHING
from openpmd_gen.audit.markdown import Sentence
from openpmd_gen.audit.placement import Placed
from openpmd_gen.audit.slots import Slot
from openpmd_gen.audit.text import Text

_DEFINES = re.compile(r"\b(?:must|shall|should|may|required|optional|recommended)\b", re.IGNORECASE)


def judge_absent(
    slot: Slot, text: Text, placed: Sequence[Placed]
) -> tuple[Outcome, Sentence | None]:
    """It is gone for certain only if no part of the text that was not read may define it.

    The sentence is the best trace that the text has of the entry.
    """
    summary = slot.facts.summary()
    namesake = next((p for p in placed if p.slot and p.slot.name == slot.name), None)
    # What an extension only changes, or what a pattern covers, a text can describe without a name.
    is_sure = slot.inherited is None and re.fullmatch(r"[\w -]+", slot.name) is not None
    if namesake and namesake.slot:
        said = f"only the entry of {namesake.slot.label}"
        is_sure &= namesake.slot.facts.types != slot.facts.types
        return Outcome("entry", False if is_sure else None, said, summary), _head(namesake)
    traces = mentions(text, slot.name)
    doubtful = [sentence for sentence in traces if _may_define(sentence, text)]
    is_quoted = bool(slot.name) and re.search(rf"`{re.escape(slot.name)}/?`", text.source)
    said = "only a mention" if is_quoted else NOTHING
    outcome = Outcome("entry", False if is_sure and not doubtful else None, said, summary)
    return outcome, next(iter(doubtful or (traces if is_quoted else ())), None)


def mentions(text: Text, name: str) -> list[Sentence]:
    """The sentences that hold a name. An ordinary word counts only if it is marked or demanded."""
    if "<" in name:  # A pattern is known by its longest fixed part.
        part = max(re.split(r"<[^>]*>|[\[\]]", name), key=len)
        return [sentence for sentence in text.sentences if part[2:] and part in sentence.text]
    if not name or name not in text.source:
        return []
    word = rf"(?<![A-Za-z0-9]){re.escape(name)}(?![A-Za-z0-9])"
    if name.isalpha() and name.islower():
        word = rf"[`*/_]{word}|{word}[`*/_]|(?:^|\| ?){word}(?: ?[|:=]|$)"
        word += rf"|^(?=.*(?i:{_DEFINES.pattern})).*\b{name}s?\b"
    return [sentence for sentence in text.sentences if re.search(word, sentence.text)]


def _may_define(sentence: Sentence, text: Text) -> bool:
    entry = text.entry_of.get(sentence)
    if entry is None or sentence in text.unread:
        return True
    is_read = entry.has_read(sentence)
    return not is_read and (entry.has_unread or _DEFINES.search(sentence.text) is not None)


def _head(item: Placed) -> Sentence | None:
    return next(iter(item.entry.sentences), None)
