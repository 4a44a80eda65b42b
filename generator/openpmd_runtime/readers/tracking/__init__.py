"""Following particles by their id through the dumps of a series."""

from openpmd_runtime.readers.tracking.follow import Dumps, track
from openpmd_runtime.readers.tracking.tracks import Tracks

__all__ = ["Dumps", "Tracks", "track"]
