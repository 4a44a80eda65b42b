"""`functools.cached_property`, without the lock that it has in Python 3.11.

That lock is shared by all instances. A child that is forked while another thread holds it would
wait for ever, and threads that read different objects would wait for each other.
"""

import functools
import sys
from typing import TYPE_CHECKING, Any

__all__ = ["cached_property"]

if TYPE_CHECKING or sys.version_info >= (3, 12):
    from functools import cached_property
else:

    class cached_property(functools.cached_property):
        def __get__(self, instance: Any, owner: Any = None) -> Any:
            if instance is None:
                return self
            return instance.__dict__.setdefault(self.attrname, self.func(instance))
