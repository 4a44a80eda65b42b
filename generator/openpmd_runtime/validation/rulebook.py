"""The generated checks of one dialect, in the order in which they run."""

from collections.abc import Callable
from functools import cache
from typing import Any

from openpmd_runtime.dialect import Dialect, Form
from openpmd_runtime.report import Severity

CheckFunction = Callable[[Any], None]


@cache
def _modules(dialect: Dialect) -> list[tuple[Any, frozenset[str]]]:
    """Each module of checks, with its rules that an extension on top of it replaces."""
    modules = {name: dialect.module("_checks", name) for name in dialect.modules}
    found = []
    for name, module in zip((None, *dialect.names), modules.values(), strict=True):
        above = [e for e in dialect.extensions if name is None or name in e.builds_on]
        found.append((module, frozenset(r for e in above for r in modules[e.module].REPLACES)))
    return found


@cache
def checks_for(form: Form) -> list[tuple[CheckFunction, frozenset[str]]]:
    """Each function, with the rules that it must not report."""
    return [
        (module.CHECKS[key], waived)
        for key in (*form.nodes, form.slot)
        for module, waived in _modules(form.dialect)
        if key in module.CHECKS
    ]


@cache
def events_of(dialect: Dialect) -> dict[str, tuple[str, Severity]]:
    return {
        event: (rule, severity)
        for module, waived in _modules(dialect)
        for event, (rule, severity) in module.EVENTS.items()
        if rule not in waived
    }


def event_in(dialect: Dialect, module: str, event: str) -> tuple[str, Severity] | None:
    """The rule for an event that concerns one extension: its own, or else that of the base."""
    rules = (dialect.module("_checks", name).EVENTS.get(event) for name in (module, "base"))
    return next(filter(None, rules), None)
