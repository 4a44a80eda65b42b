"""Lazy imports of optional dependencies."""

import importlib
from typing import Any

from openpmd_runtime.errors import MissingExtraError


def import_extra(module: str, extra: str, purpose: str) -> Any:
    """Import `module`, or say which extra provides it."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise MissingExtraError(
            f"{purpose} needs the package {module.partition('.')[0]} ({error}); "
            f"install openpmd-schema with the extra [{extra}]"
        ) from error
