"""A base standard that is small enough to be resolved anew in every test."""

import re
from functools import cache
from textwrap import dedent

from openpmd_gen.resolve import load_model

BASE = """\
standard: 1.0.0
title: A small base
status: released
doc: Enough to build on.
nodes:
  Object: {kind: group, doc: Anything.}
  Series:
    is: Object
    kind: series
    doc: The root.
    attributes:
      mode: {type: string, scope: required, doc: A mode., values: {slow: Slow., fast: Fast.}}
      count: {type: uint32, scope: required, doc: A count.}
      labels: {type: string, shape: [any], scope: optional, doc: Some names.}
    children:
      species: {node: Species, scope: optional, doc: The particles.}
  Species: {is: Object, kind: species, each: Record, doc: Particles.}
  Record: {is: Object, kind: particle_record, each: Component, doc: A quantity.}
  Component:
    is: Object
    kind: particle_component
    doc: An array.
    attributes:
      scale: {type: float64, scope: required, doc: A factor.}
"""


@cache
def real_model():
    return load_model()


def head(name="Mine", version="1.0.0"):
    """The first four lines of an extension."""
    return f"extension: {name}\nversion: {version}\ntitle: A title\ndoc: A text.\n"


def write(folder, **files):
    folder.mkdir(parents=True, exist_ok=True)
    for name, text in files.items():
        (folder / f"{name}.yaml").write_text(dedent(text), encoding="utf-8")
    return folder


def small_model(folder, **files):
    return load_model(folder=write(folder, **{"base": BASE, **files}))


def blocks(page, language):
    """The fenced examples of a page of the manual."""
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```$", page.read_text(encoding="utf-8"))
