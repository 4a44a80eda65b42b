"""Following particles by their id through the dumps of a series."""

from openpmd_runtime.tracking.follow import track
from openpmd_runtime.tracking.tracks import Tracks

__all__ = ["Tracks", "track"]
