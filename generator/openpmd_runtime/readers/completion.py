"""Lets IPython complete the keys in `series[100].meshes["`.

While it completes, IPython evaluates a property or an index only for the classes on a list, lest
that have an effect. Ours only read attributes, so they are added to it.
"""

import sys
from contextlib import suppress
from importlib import import_module


def allow_completion(face: type, *, with_keys: bool) -> None:
    """`with_keys` also allows indexing, which must then read no array."""
    if "IPython.core.completer" in sys.modules:
        with suppress(ImportError, AttributeError, KeyError):  # IPython may change these lists.
            policy = import_module("IPython.core.guarded_eval").EVALUATION_POLICIES["limited"]
            policy.allowed_getattr.add(face)
            if with_keys:
                policy.allowed_getitem.add(face)
