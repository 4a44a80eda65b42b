"""Read whether an entry is required, recommended or optional, and under which condition."""

import re
from dataclasses import dataclass

from openpmd_gen.audit.facts import Clause, Presence
from openpmd_gen.audit.markdown import DEMAND, Passage, Sentence
from openpmd_gen.audit.phrases import RUN, plain, spans

SCOPE = r"(?<![a-z])(?i:(required|mandatory|recommended|optional|reserved))(?![a-z])"
_SYNONYMS = {
    **dict.fromkeys(("mandatory", "must", "shall"), "required"),
    "should": "recommended",
    "may": "optional",
}
_PLAIN_CONDITION = re.compile(
    rf"(?:the )?(?:attribute )?(?:`[^`]+` (?:is|equals|contains)(?: not)?(?: set to)? {RUN}"
    rf"|{RUN} (?:is|are)(?: not)? (?:present|set|given|absent|missing)"
    r"|`\w+ *[=!]?= *[^`=]+`"
    rf"|{RUN})"
)
_VERBS = r"\b(must|shall|should|may)(?: \w+){0,2} (?:contain|define|have|add|carry|be stored)\b"


@dataclass(frozen=True)
class Reading:
    """A scope, the sentence that states it, and whether all of that was understood."""

    presence: Presence
    is_sure: bool
    sentence: Sentence | None = None


def clause(word: str, text: str) -> Clause:
    """The condition that follows `if`, `when` or `unless`."""
    terms = frozenset(term for span in spans(text) for term in re.findall(r"[\w.+-]+", span))
    negated = bool(re.search(r"\bnot\b|!=|\babsent\b|\bmissing\b", text)) != (word == "unless")
    is_plain = bool(_PLAIN_CONDITION.fullmatch(text.strip(" .,;:"))) and " and " not in text
    words = f"{word if word in ('unless', 'for') else 'if'} {plain(text)}"
    return Clause(terms, negated, words, is_plain)


def stated(text: str, container: str | None = None) -> Reading | None:
    """`*required*`, or `*required* if ..., *optional* otherwise`."""
    if not (first := re.search(rf"{SCOPE}[*_)]*(.*)", text)):
        return None
    scope, rest = _scope(first[1]), first[2]
    is_sure = re.fullmatch(r"[\s*_(]*(?:[Oo]nly )?", text[: first.start()]) is not None
    other = re.search(rf"[,;]? *[*_(]*{SCOPE}[*_)]* otherwise|,? otherwise [*_]*{SCOPE}[*_]*", rest)
    if other:
        is_sure &= not plain(rest[other.end() :])
        rest = rest[: other.start()]
    if not (condition := re.match(r"[, (]*(?:only )?(if|when|unless|for) (.*)", rest)):
        return Reading(Presence(scope), is_sure and not plain(rest) and not other)
    words, *remarks = re.split(r", +but |; |\. |[*_]\(", condition[2])
    if container and _is_about_itself(words, container):
        return Reading(Presence(scope), is_sure)
    when = clause(condition[1], words)
    otherwise = _scope(other[1] or other[2]) if other else "optional"
    is_sure &= when.is_plain and not any(map(DEMAND.search, remarks))
    return Reading(Presence(scope, when, otherwise), is_sure)


def in_description(sentence: Sentence) -> Reading | None:
    """A condition that a description puts on the scope."""
    text = sentence.text
    if found := re.search(r"\bis ([*_]*(?:required|recommended)[*_]* (?:if|when|unless) .*)", text):
        is_own = re.search(r"(?i)\b(?:it|this(?: attribute| record)?) $", text[: found.start()])
        if reading := stated(found[1]):
            return Reading(reading.presence, reading.is_sure and bool(is_own), sentence)
    if found := re.search(r"\b(?:can|may) be omitted ((?:for|if|when) [^.;]*)", text):
        when = Clause(frozenset(), True, f"except {plain(found[1])}")
        return Reading(Presence("required", when), False, sentence)
    return None


def above_list(passage: Passage, container: str | None) -> list[Reading]:
    """The scopes that the paragraph and the heading above a list give to all of its entries."""
    found = []
    for sentence in passage.intro.sentences:
        if word := (
            re.search(rf"[*_]{SCOPE}[*_]", sentence.text)
            or re.search(rf"\b(?:is|are) {SCOPE}", sentence.text)
            or re.search(_VERBS, sentence.text)
        ):
            found.append(_of_sentence(sentence, _scope(word[1]), container))
        elif re.match(r"(When|If) (added|present|used)", sentence.text):
            found.append(Reading(Presence("optional"), True))
    found.sort(key=lambda reading: not reading.is_sure)
    for sentence in passage.heading.sentences:
        if len(words := re.findall(SCOPE, sentence.text)) == 1:
            # A paragraph that marks its scope is meant as an exception from the heading.
            is_marked = re.search(rf"[*_]{SCOPE}[*_]", passage.intro.text) is not None
            reading = Reading(Presence(_scope(words[0])), True, sentence)
            found = found if is_marked else [reading, *found]
    return found


def _of_sentence(sentence: Sentence, scope: str, container: str | None) -> Reading:
    text = sentence.text
    is_sure = bool(re.search(r"\bfollowing\b|:$", text)) and not re.search(r"\bnot\b", text)
    if opening := re.match(r"(?:If|When) ([^,]*), ", text):
        is_sure &= container is not None and _is_about_itself(opening[1], container)
    if closing := re.search(r"\b(once|if|when|unless) (`[^.:]*):$", text):
        when = clause(closing[1], closing[2])
        return Reading(Presence(scope, when), is_sure and when.is_plain, sentence)
    return Reading(Presence(scope), is_sure and len(DEMAND.findall(text)) < 2, sentence)


def _is_about_itself(condition: str, container: str) -> bool:
    """Whether the condition only says that the group which holds the entry exists."""
    group = r"(?:(?:sub-?)?group |record )?"
    pattern = rf"(?:the )?{group}`{re.escape(container)}/?` {group}(?:exists|is present|is used)"
    return re.fullmatch(pattern, condition.strip(" .")) is not None


def _scope(word: str) -> str:
    return _SYNONYMS.get(word.lower(), word.lower())
