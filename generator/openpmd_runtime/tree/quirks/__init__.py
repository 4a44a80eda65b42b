"""The one layer that reads around producers' deviations. Checks see the file without it.

A deviation is mended only where its meaning is certain. Each is of a kind, and a series warns
once of each kind. The manual lists them all.
"""

from enum import Enum, unique


@unique
class Quirk(Enum):
    ARRAY_FOR_SCALAR = "array-for-scalar"
    SCALAR_FOR_ARRAY = "scalar-for-array"
    NESTED_ARRAY = "nested-array"
    NUMBER_KIND = "number-kind"
    PADDED_TEXT = "padded-text"
    UNDECODABLE_TEXT = "undecodable-text"
    LABELLED_VALUE = "labelled-value"
    MISSPELT_NAME = "misspelt-name"
    MOVED_ATTRIBUTE = "moved-attribute"
    DIMENSION_ON_COMPONENTS = "dimension-on-components"
    CONSTANT_LENGTH = "constant-length"
    ABSENT_OFFSET = "absent-offset"
    PER_AXIS_LENGTH = "per-axis-length"
    OFFSET_DIMENSION = "offset-dimension"
    NO_CONVERSION = "no-conversion"
    REMOVED_ORDER = "removed-order"
    MODE_AXIS = "mode-axis"
    INTERLEAVED_MODE = "interleaved-mode"
    CURVED_GRID = "curved-grid"
    STAGGERED = "staggered"
    ODD_PATH = "odd-path"
    ABSENT_PATH = "absent-path"
    ABSENT_GROUP = "absent-group"
    MISSING_SPECIES_LEVEL = "missing-species-level"
    EXTRA_SPECIES_LEVEL = "extra-species-level"
    ITERATION_NAME = "iteration-name"
    UNNUMBERED_STEPS = "unnumbered-steps"
    NUMBERED_STEP_PATH = "numbered-step-path"
    RESTARTED_RUN = "restarted-run"
    UNFINISHED_FILE = "unfinished-file"
    NEWER_MINOR = "newer-minor"
    DRAFT_AS_RELEASE = "draft-as-release"
    EXTENSION_FORM = "extension-form"
    UNKNOWN_EXTENSION = "unknown-extension"
    UNDECLARED_EXTENSION = "undeclared-extension"
