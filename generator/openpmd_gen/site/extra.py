"""Lazy imports of the packages that only the site needs."""

import importlib
from typing import Any

from openpmd_gen.model.problems import GeneratorError


def import_extra(module: str) -> Any:
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise GeneratorError(
            f"building the site needs the package {module.partition('.')[0]} ({error}); "
            "install openpmd-schema with the extra [site]"
        ) from error
