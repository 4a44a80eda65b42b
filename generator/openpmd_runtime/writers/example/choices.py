"""Which of the schemas' values an example uses. The validator's findings move each choice on."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import TypeVar

from openpmd_runtime.validation.checked import Fault
from openpmd_runtime.writers.additions import Addition
from openpmd_runtime.writers.recipes import recipe_for

T = TypeVar("T")
_Key = tuple[str, str]
VALUE, LENGTH, MAKE = "value", "length", "make"
_NUMBERED = re.compile(r"/[0-9]+(?=/|$)")


class Choices:
    """An entry is an attribute of an object or, with no name, the object itself."""

    def __init__(self) -> None:
        self._picked: dict[tuple[_Key, str], int] = {}
        self._counts: dict[tuple[_Key, str], int] = {}
        self._wanted: dict[_Key, None] = {}
        self._optional: set[_Key] = set()
        self._dropped: set[_Key] = set()

    def pick(self, path: str, name: str, aspect: str, options: Sequence[T]) -> T:
        key = _key(path, name), aspect
        self._counts[key] = len(options)
        return options[min(self._picked.get(key, 0), len(options) - 1)]

    def wanted(self, path: str) -> list[str]:
        """The attributes that the validator has asked for."""
        here = _key(path, "")[0]
        return [name for place, name in self._wanted if place == here]

    def keeps(self, path: str, name: str) -> bool:
        """Whether an entry that the file can go without is still to be tried."""
        self._optional.add(key := _key(path, name))
        return key not in self._dropped

    def learn(self, root: Addition, faults: Mapping[Fault, str]) -> bool:
        """Change something for each fault. False if there is nothing left to try."""
        drafts = dict(root.walk())
        late, changed = [], set[object]()
        for fault, name in faults.items():
            if (draft := drafts.get(fault.path)) is None:
                continue
            *_, entry, verdict = fault.rule.split(".")
            if verdict in ("reserved", "removed") and entry in draft.members:
                changed.add(self._drop(_key(draft.path, entry)))
            elif not name or name in draft.attrs:
                changed.add(self._try_another(draft, fault, name, changed))
            elif any(name == case[1] for f in draft.forms for case in recipe_for(f).cases):
                late.append(_key(draft.path, name))  # The schema may yet fill it in.
            else:
                changed.add(self._want(_key(draft.path, name)))
        for (path, _), aspect in self._picked.keys() & changed:
            if aspect == MAKE:
                self._forget_lengths(path)
        return any(changed) or any(map(self._want, late))

    def _forget_lengths(self, path: str) -> None:
        """They were sought for data of another rank."""
        for key in list(self._picked):
            if key[1] == LENGTH and f"{key[0][0]}/".startswith(f"{path}/"):
                del self._picked[key]

    def _drop(self, key: _Key) -> _Key | None:
        if key not in self._optional - self._dropped:
            return None
        self._dropped.add(key)
        return key

    def _want(self, key: _Key) -> _Key | None:
        if key in self._wanted:
            return None
        self._wanted[key] = None
        return key

    def _try_another(
        self, draft: Addition, fault: Fault, name: str, changed: set[object]
    ) -> object:
        # What has a role describes the data, and changes only together with it.
        words = set(re.findall(r"\w+", fault.message))
        words -= {spec.name for form in draft.forms for spec in form.roles.values()}
        names = [name] if name else [each for each in draft.attrs if each in words]
        aspect = LENGTH if fault.rule.endswith(".shape") else VALUE
        around = [_key(each.path, "") for each in _upwards(draft)]
        entries = [_key(draft.path, each) for each in names]
        for key in (*((e, aspect) for e in entries), *((e, MAKE) for e in around if not name)):
            if key in changed:
                return key
            if self._picked.get(key, 0) + 1 < self._counts.get(key, 0):
                self._picked[key] = self._picked.get(key, 0) + 1
                return key
        return next(filter(None, map(self._drop, entries)), None)


def _key(path: str, name: str) -> _Key:
    return _NUMBERED.sub("/%T", path), name


def _upwards(draft: Addition | None) -> Iterator[Addition]:
    while draft is not None:
        yield draft
        draft = draft.parent
