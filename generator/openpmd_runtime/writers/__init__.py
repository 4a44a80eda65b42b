"""The base classes of the generated writers, and the one pipeline that writes files.

A user's calls build a draft of one iteration. Its arrays go straight to a sink, and the rest is
completed, checked by the validator and only then committed.
"""

from openpmd_runtime.formats.protocol import Array
from openpmd_runtime.formats.writing import Layout
from openpmd_runtime.writers.arrays import Blank, Components, Constant, Data, Values
from openpmd_runtime.writers.handles import (
    Component,
    DataKeywords,
    Group,
    Keywords,
    Record,
    RecordKeywords,
)
from openpmd_runtime.writers.likeness import Labelled, Like
from openpmd_runtime.writers.recipes import Recipe
from openpmd_runtime.writers.series import Series, SeriesKeywords, Transaction
from openpmd_runtime.writers.standard_types import Complexes, Integers, Real, Reals, Texts, Whole

__all__ = [
    "Array",
    "Blank",
    "Complexes",
    "Component",
    "Components",
    "Constant",
    "Data",
    "DataKeywords",
    "Group",
    "Integers",
    "Keywords",
    "Labelled",
    "Layout",
    "Like",
    "Real",
    "Reals",
    "Recipe",
    "Record",
    "RecordKeywords",
    "Series",
    "SeriesKeywords",
    "Texts",
    "Transaction",
    "Values",
    "Whole",
]
