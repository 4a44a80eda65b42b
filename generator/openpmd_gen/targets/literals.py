"""Values as Python source."""

from openpmd_gen.model.literals import literal, string, tuple_of

__all__ = ["literal", "string", "tuple_of"]
