"""Find something in a file that a later version of the standard introduced.

The tables of the two versions say what is new: an attribute that only the later one defines, or a
type, shape or value that only the later one allows. What a file lacks is never evidence, since a
broken file of the earlier version lacks things too.
"""

from openpmd_runtime.dialect import Dialect
from openpmd_runtime.formats.protocol import Attribute, Store
from openpmd_runtime.spec import AttributeSpec
from openpmd_runtime.tree.place import Place
from openpmd_runtime.tree.quirks import Quirk
from openpmd_runtime.tree.quirks.attributes import Misfit, decode
from openpmd_runtime.tree.roots import plain_root
from openpmd_runtime.tree.search import places_of
from openpmd_runtime.tree.words import value_of

_MOST_ITERATIONS = 32
"""Opening a long series must stay quick, so only this many, evenly spread, are searched."""


def sign_of_later(store: Store, earlier: Dialect, later: Dialect) -> str | None:
    """The first attribute that only `later` allows, described for a message."""
    for place in places_of(plain_root(store, later), _MOST_ITERATIONS):
        names = [name for name in place.form.names if name in earlier.nodes]
        old = earlier.form(*names).attributes if names else {}
        for name, stored in place.attributes.items():
            spec = place.form.attributes.get(name)
            if spec is None or spec == old.get(name) or not _fits(spec, stored, place):
                continue
            if name not in old or not _fits(old[name], stored, place):
                return f"{name} is {value_of(stored)} at {place.path}"
    return None


def _fits(spec: AttributeSpec, stored: Attribute, place: Place) -> bool:
    try:
        value, quirks = decode(spec, stored)
    except Misfit:
        return False
    if isinstance(value, str) and not any(map(str.isalpha, value)):
        return False  # A number that was stored as text by mistake is not a name.
    if spec.repeats and spec.repeats(place) not in (None, len(value)):
        return False
    return set(quirks) <= {Quirk.PADDED_TEXT}
