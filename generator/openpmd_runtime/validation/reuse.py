"""Run on an iteration only the checks that could come out otherwise than on an earlier one.

The iterations of a series mostly have one structure: the same objects, with attributes of the same
names and types. Once a structure has recurred, each check is run on stand-ins that note which
values and array shapes it looks at. On later iterations, a check is skipped if it found nothing
then and none of those inputs differs, since it would take the very same steps again. If a check
that does run leaves a new mark that others would see, the whole iteration is visited after all.
"""

import copy
import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import IntEnum
from itertools import count
from operator import attrgetter
from typing import Any, NamedTuple

from openpmd_runtime.errors import StorageError
from openpmd_runtime.formats.attributes import memory_of
from openpmd_runtime.formats.cache import BoundedCache
from openpmd_runtime.formats.protocol import Attribute, Node
from openpmd_runtime.tree.draft import Draft, load
from openpmd_runtime.tree.numbered import follow
from openpmd_runtime.tree.place import Step
from openpmd_runtime.validation.node_checks import Checked
from openpmd_runtime.validation.visit import Check, below, checks_on, scalar_component, visit
from openpmd_runtime.validation.watching import OBJECT, SHAPE, Input, Refusing, Unwatchable, watched

_FULL_VISITS = 5
"""Watching the checks costs several visits, so it waits until it is likely to pay."""
_MOST_OBJECTS = 2000
_SWITCH = "OPENPMD_SCHEMA_NO_HEADER_CACHE"

_type_of = attrgetter("kind", "bits", "shape", "rank_known", "variable_length", "description")

Route = tuple[Step, ...]


class _Effect(IntEnum):
    """What a check does beyond looking, each with more reach than the one before."""

    NONE = 0
    REPORTS = 1
    """It has a finding that no other check learns of."""
    EXCUSES = 2
    """It changes what the later checks of the same object do."""
    FAULTS = 3
    """It changes what any check sees of its object."""


def _effect_on(place: Checked, *, has_reported: bool) -> _Effect:
    if place.faulted or place.excused:
        return _Effect.FAULTS if place.faulted else _Effect.EXCUSES
    return _Effect.REPORTS if has_reported else _Effect.NONE


class _Task(NamedTuple):
    """One check of one object."""

    route: Route
    check: Check
    inputs: frozenset[Input] | None
    """None if it must always run."""
    effect: _Effect
    """The most that it may do without putting the skipped checks in doubt."""


@dataclass
class _Plan:
    """The checks of one structure, and the values on which they were watched."""

    values: list[tuple[dict[str, Attribute], tuple[int, ...]]]
    steering: frozenset[Input]
    """The inputs that decide which objects are visited, and as what."""
    tasks: list[_Task]
    last_choice: tuple[frozenset[Input] | None, Sequence[_Task]] = (None, ())

    def tasks_for(self, changed: frozenset[Input]) -> Sequence[_Task]:
        known, tasks = self.last_choice
        if changed != known:
            tasks = [t for t in self.tasks if t.inputs is None or not changed.isdisjoint(t.inputs)]
            self.last_choice = changed, tasks
        return tasks


@dataclass
class _History:
    plan: _Plan | None = None
    full_visits: int = 0
    next_watch: int = _FULL_VISITS


_HISTORIES = BoundedCache[_History](8 << 20)


def visit_what_differs(root: Checked, iteration: Checked) -> None:
    """Reports what `visit(iteration)` would."""
    if (top := _draft_of(iteration)) is None:
        return visit(iteration)
    drafts = [Draft(top.file, root.path, dict(root.attributes.items())), top]
    for draft in drafts:
        drafts += draft.members.values()

    def place() -> Checked:
        return root.new(top, iteration.form, iteration.step)

    history = _history_of(root, iteration, drafts)
    if history.plan and _replay(history.plan, drafts, place()):
        return
    history.full_visits += 1
    if history.full_visits >= history.next_watch:
        history.next_watch *= 4  # An earlier plan may be of an iteration that was not typical.
        history.plan = _Watcher(root, iteration, drafts).plan()
    visit(place())


def _draft_of(iteration: Checked) -> Draft | None:
    """None if the iteration is to be visited as it is."""
    if os.environ.get(_SWITCH, "") not in ("", "0") or iteration.shares_group:
        return None
    if isinstance(iteration.node, Draft):
        return iteration.node
    loaded = count()

    def keep(node: Node) -> bool:
        if next(loaded) > _MOST_OBJECTS:
            raise Unwatchable
        return True

    try:
        return None if iteration.log.deep else load(iteration.node, keep)
    except (StorageError, Unwatchable):  # The visit reports what is broken, each in its place.
        return None


def _history_of(root: Checked, iteration: Checked, drafts: Sequence[Draft]) -> _History:
    log = root.log
    context = type(root).__name__, root.form, root.faulted, root.declared, frozenset(log.undeclared)
    structure = tuple([(d.dtype, d.is_group, tuple(d.attrs), *d.members) for d in drafts])
    key = context, log.deep, iteration.form, structure
    if (history := _HISTORIES.get(key)) is None:
        cost = sum(2000 + sum(map(memory_of, draft.attrs.values())) for draft in drafts)
        _HISTORIES.put(key, history := _History(), cost)
    return history


def _changed_inputs(plan: _Plan, drafts: Sequence[Draft]) -> frozenset[Input] | None:
    """None if an attribute has another type, which no watched check has noted."""
    changed = []
    for index, ((attributes, shape), draft) in enumerate(zip(plan.values, drafts, strict=True)):
        if draft.shape != shape:
            changed.append((index, SHAPE))
        for name, new in () if draft.attrs == attributes else draft.attrs.items():
            if new is not (old := attributes[name]):
                if _type_of(new) != _type_of(old):
                    return None
                if new.items != old.items:
                    changed.append((index, name))
    return frozenset(changed)


def _replay(plan: _Plan, drafts: Sequence[Draft], iteration: Checked) -> bool:
    """Run the checks that are due. If that is not enough, leave no trace and return False."""
    changed, log = _changed_inputs(plan, drafts), iteration.log
    if changed is None or not changed.isdisjoint(plan.steering):
        return False
    before, places = (dict(log.faults), set(log.undeclared)), {(): iteration}
    if all(_runs_as_watched(task, places) for task in plan.tasks_for(changed)):
        return True
    log.faults, log.undeclared = before
    return False


def _runs_as_watched(task: _Task, places: dict[Any, Checked]) -> bool:
    route, (check, waived), _, effect = task
    try:
        place = places.get(route) or _place_at(route, places)
        place.waived = waived
        check(place)
    except (StorageError, Unwatchable):
        return False
    return _effect_on(place, has_reported=False) <= effect


def _place_at(route: Route, places: dict[Any, Checked]) -> Checked:
    if (found := places.get(route)) is None:
        parent, step = _place_at(route[:-1], places), route[-1]
        found = scalar_component(parent) if step[0] == "scalar" else follow(parent, step)
        if found is None:
            raise Unwatchable
        places[route] = found
    return found


class _Watcher:
    """Runs each check by itself, on new places, so that nothing they remember hides an input."""

    def __init__(self, root: Checked, iteration: Checked, drafts: Sequence[Draft]) -> None:
        self._root, self._iteration, self._drafts = root, iteration, drafts
        self._seen: set[Input] = set()
        self._nodes = watched(drafts, self._seen)

    def plan(self) -> _Plan | None:
        try:
            places = list(_everything(top := self._new_iteration(), ()))
        except Unwatchable:
            return None
        if top.log.reported:  # The objects are not where they belong.
            return None
        steering = frozenset(self._seen)
        indices = {node.path: index for index, node in enumerate(self._nodes)}
        runs = [
            (indices[place.path], self._watch(route, check))
            for route, place in places
            for check in checks_on(place.form)
        ]
        effects: dict[int, _Effect] = {}
        for index, task in runs:
            if task.effect > _Effect.REPORTS:
                effects[index] = max(task.effect, effects.get(index, _Effect.NONE))
        faulty = {(index, OBJECT) for index, effect in effects.items() if effect is _Effect.FAULTS}
        tasks = []
        for index, task in runs:
            effect = effects.get(index, task.effect)
            # The checks of the iteration itself can see its number, which is no watched input.
            is_steady = not effect and index != 1 and faulty.isdisjoint(task.inputs or ())
            tasks.append(task._replace(inputs=task.inputs if is_steady else None, effect=effect))
        values = [(dict(draft.attrs), draft.shape) for draft in self._drafts]
        return _Plan(values, steering, tasks)

    def _watch(self, route: Route, check: Check) -> _Task:
        try:
            place = _place_at(route, {(): self._new_iteration()})
            function, place.waived = check
            function(place)
        except Unwatchable:
            return _Task(route, check, None, _Effect.NONE)
        effect = _effect_on(place, has_reported=bool(place.log.reported))
        return _Task(route, check, frozenset(self._seen), effect)

    def _new_iteration(self) -> Checked:
        real, log = self._root, copy.copy(self._root.log)
        log.faults, log.undeclared, log.reported = {}, set(log.undeclared), 0
        self._seen.clear()
        store: Any = Refusing()
        context = real.context._replace(store=store, extra=log)
        root = type(real)(self._nodes[0], real.form, context, None, real.step)
        root.faulted = real.faulted
        return root.new(self._nodes[1], self._iteration.form, self._iteration.step)


def _everything(place: Checked, route: Route) -> Iterator[tuple[Route, Checked]]:
    yield route, place
    for each in below(place):
        yield from _everything(each, (*route, each.step))
