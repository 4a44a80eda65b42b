"""What an array that has not been read says when it is used as if it had."""

from collections.abc import Callable
from numbers import Number
from typing import TYPE_CHECKING, Any

from openpmd_runtime.errors import UsageError


class NotReadError(UsageError, TypeError):
    """An operator was applied to a component or a record, and not to its values."""


def _refusal(sign: str) -> Callable[..., Any]:
    def refuse(self: Any, *other: Any) -> Any:
        if other and hasattr(other[0], "__array_priority__"):
            return NotImplemented  # An array can do it: it reads all values through __array__.
        raise not_read(self, sign)

    return refuse


def not_read(holder: Any, sign: str) -> NotReadError:
    place = holder._place
    names = place.regulars() if place.form.is_record else []
    how = f"[{names[0]!r}][...]" if names else "[...]"
    return NotReadError(
        f"{place.path!r} is not read yet, so {sign} does not apply to it. Slice it first: "
        f"{how} gives all of its values"
    )


class Unread:
    """Operators raise an error that says to slice first. Type checkers see no operators."""

    if not TYPE_CHECKING:
        __add__ = __radd__ = _refusal("+")
        __sub__ = __rsub__ = __neg__ = _refusal("-")
        __mul__ = __rmul__ = _refusal("*")
        __truediv__ = __rtruediv__ = _refusal("/")
        __floordiv__ = __rfloordiv__ = _refusal("//")
        __mod__ = __rmod__ = _refusal("%")
        __pow__ = __rpow__ = _refusal("**")
        __matmul__ = __rmatmul__ = _refusal("@")
        __and__ = __rand__ = _refusal("&")
        __or__ = __ror__ = _refusal("|")
        __abs__ = _refusal("abs")
        __lt__ = __le__ = __gt__ = __ge__ = _refusal("a comparison")

    def __eq__(self, other: object) -> bool:
        if hasattr(other, "__array_priority__"):
            return NotImplemented
        if isinstance(other, Number | list):
            raise not_read(self, "a comparison with values")
        return super().__eq__(other)

    def __hash__(self) -> int:
        return super().__hash__()
