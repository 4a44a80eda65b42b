"""Judge equal groups once: a group that was flawless is flawless wherever it occurs again.

That holds if no check looked at anything around the group. Every way out of it leads through its
`parent`, which notes that it was asked for, or through what the key takes from the file's context.
"""

from collections.abc import Callable

from openpmd_runtime.formats.cache import BoundedCache
from openpmd_runtime.validation.node_checks import Checked

_FLAWLESS = BoundedCache[bool](8 << 20)
_ENTRY_BYTES = 400
_PART_BYTES = 100


def visit_unless_known(place: Checked, visit: Callable[[Checked], None]) -> None:
    """`visit` checks an object and all below it."""
    log = place.log
    is_member_group = place.step[0] == "member" and place.node.is_group and not place.is_constant
    # A fingerprint says nothing about the data of arrays, which the deep checks read.
    if log.deep or not is_member_group or (content := place.node.fingerprint()) is None:
        return visit(place)
    context = place.shares_group, place.declared, frozenset(log.undeclared)
    key = content, place.form, place.name, context
    if _FLAWLESS.get(key):
        return
    before = log.reported
    visit(place)
    if log.reported == before and not place.looked_around:
        _FLAWLESS.put(key, True, _ENTRY_BYTES + _PART_BYTES * len(content))
