"""What a condition is given in place of an object that is not there."""

from typing import Any


class Absent:
    """What a condition finds where an object is missing or broken: nothing is known of it."""

    def __getattr__(self, name: str) -> Any:
        return None

    def has(self, name: str) -> bool:
        return False

    holds = captures = has

    def value(self, name: str) -> Any:
        return None

    capture = attributes_like = members_like = value

    def part(self, name: str | None) -> "Absent":
        return self

    find = part

    def exists(self) -> bool:
        return False

    def each(self) -> None:
        return None

    def elements(self, *, si: bool = False) -> None:
        return None

    def every(self, name: str) -> tuple[()]:
        return ()


ABSENT = Absent()
