"""Plant one fault in a copy of a good file, and see what the validator says."""

import shutil

import h5py
import numpy as np

from openpmd_gen.model import with_bodies
from openpmd_gen.resolve import load_model
from packages import SCHEMAS


def rules_of(package, file, **options):
    return sorted({each.rule for each in package.validate(file, deep=True, **options).findings})


def planted(good, folder, *changes):
    """Each change is a path, or `path@attribute`, with a new value or None to remove it."""
    file = shutil.copy(good, folder / "bad.h5")
    with h5py.File(file, "a") as root:
        for place, value in changes:
            path, is_attribute, name = place.partition("@")
            if callable(value):
                value(root, path)
            elif not is_attribute:
                kept = dict(root[path].attrs) if path in root else {}
                root.pop(path, None)
                if value is not None:
                    root.create_dataset(path, data=value).attrs.update(_of_arrays(kept))
            elif value is None:
                del root[path].attrs[name]
            else:
                is_text = np.asarray(value).dtype.kind == "U"
                root[path].attrs[name] = np.array(value, "S") if is_text else value
    return file


def moved_to(target):
    return lambda root, path: root.move(path, target)


def own_rules(proposal, standard="2.0.0"):
    """The ids of the rules that a proposal adds or changes."""

    def checks(proposals):
        model = load_model(folder=SCHEMAS / "base", proposals=proposals)
        schema = next(s for s in model.standards if s.version == standard).schemas[-1]
        return [check for node in with_bodies(schema.nodes) for check in node.checks]

    adopted = checks([])
    return {check.id for check in checks([proposal]) if check not in adopted}


def _of_arrays(attributes):
    return {name: value for name, value in attributes.items() if name not in ("value", "shape")}
