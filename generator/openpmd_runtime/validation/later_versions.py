"""Whether a later version of the standard allows what a check has refused."""

from openpmd_runtime.dialect import Dialect
from openpmd_runtime.errors import LocatedError
from openpmd_runtime.tree.numbered import follow
from openpmd_runtime.validation.checked import Judged, Log
from openpmd_runtime.validation.rulebook import checks_for

_ASPECTS = ".value", ".type", ".shape"


class _Trial(Log):
    """The log of a trial under a later version. It starts no trials of its own."""


def later_allowing(place: Judged, rule: str, about: str) -> str:
    """A sentence for the message, or nothing. `about` is the attribute, if the rule has one."""
    dialect = place.form.dialect
    if not rule.endswith(_ASPECTS) or isinstance(place.log, _Trial):
        return ""
    versions = dialect.catalog.versions
    for version in versions[versions.index(dialect.version) + 1 :]:
        try:
            twin = _twin(place, dialect.catalog.dialect(version.number, dialect.names))
            if twin is not None and _passes(twin, rule, about):
                return f" openPMD {version.number} allows this."
        except LocatedError:
            break
    return ""


def _passes(twin: Judged, rule: str, about: str) -> bool:
    if about and about not in twin.form.attributes:
        return False
    for check, waived in checks_for(twin.form):
        twin.waived = waived
        check(twin)
    subjects = {subject for _, path, subject in twin.log.faults if path == twin.path}
    rules = {found for found, _, _ in twin.log.faults}
    return rule not in rules and not (about and about in subjects)


def _twin(place: Judged, dialect: Dialect) -> Judged | None:
    """The same object under another dialect, with a log of its own."""
    if place.parent is None:
        context = place.context._replace(extra=_Trial(deep=place.log.deep))
        return type(place)(
            place.node, dialect.form(dialect.version.root), context, None, place.step
        )
    if (parent := _twin(place.parent, dialect)) is None:
        return None
    how, name, _ = place.step
    if how == "numbered" and name in parent.form.children:  # without listing all of them again
        return parent.new(place.node, parent.form.of(parent.form.children[name]), place.step)
    return follow(parent, place.step)
