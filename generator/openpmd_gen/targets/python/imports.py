"""Import lines and `__all__`, in the order that linters expect."""

import re
import sys
from collections.abc import Iterable, Mapping

from openpmd_gen.targets.python.layout import WIDTH


def import_block(imports: Mapping[str, Iterable[str]]) -> str:
    """`imports` has, for each module, the names to take from it."""
    sections: dict[int, list[str]] = {}
    for module in sorted(imports, key=lambda m: (len(m.lstrip(".")) - len(m), _natural(m.lower()))):
        names = sorted(set(imports[module]), key=lambda n: (_category(n), _natural(n.lower()), n))
        # A name with `as` gets a line of its own.
        plain = [name for name in names if " as " not in name]
        groups = [plain if name in plain else [name] for name in names if name not in plain[1:]]
        for group in groups:
            line = f"from {module} import {', '.join(group)}"
            if len(line) > WIDTH:
                line = "\n".join((f"from {module} import (", *(f"    {n}," for n in group), ")"))
            sections.setdefault(_section(module), []).append(line)
    return "\n\n".join("\n".join(sections[key]) for key in sorted(sections))


def export_order(names: Iterable[str]) -> list[str]:
    return sorted(set(names), key=lambda name: (_category(name), _natural(name)))


def _section(module: str) -> int:
    if module == "__future__":
        return 0
    return 3 if module[0] == "." else 1 if module.split(".")[0] in sys.stdlib_module_names else 2


def _category(name: str) -> int:
    return 0 if len(name) > 1 and name.isupper() else 1 if name[0].isupper() else 2


def _natural(name: str) -> str:
    return re.sub("[0-9]+", lambda digits: digits[0].zfill(9), name)
