"""The sentence that sums up a comparison, for `diff` and for the reference."""

from openpmd_gen.model import prose
from openpmd_gen.resolve.compare.changes import PARTIES, Difference

_STEPS = {
    "none": "no new version",
    "revision": "a new revision",
    "minor": "a new minor version",
    "major": "a new major version",
}


def verdict(difference: Difference) -> str:
    """How many changes break whom, and the version that they demand, in plain sentences."""
    changes = difference.changes
    counts = {words: sum(p in change.breaks for change in changes) for p, words in PARTIES.items()}
    broken = [f"{words} ({count})" for words, count in counts.items() if count]
    text = f"{len(changes)} change{'s' * (len(changes) != 1)}, breaking "
    text += f"{prose.series(broken or ['nobody'], 'and')}."
    if difference.old is None or difference.new is None:
        return text
    step = _STEPS[difference.demanded]
    if difference.declared is None:
        return f"{text} As an update, this would demand {step}."
    text += f" This demands {step}"
    if difference.too_small:
        wanted = difference.smallest_version
        return f"{text}: {difference.new.version} is too small, and should be {wanted}."
    if difference.declared == "none" and difference.demanded != "none":
        return f"{text}, but a draft may change under its own number."
    return f"{text}, and {difference.new.version} is enough."
