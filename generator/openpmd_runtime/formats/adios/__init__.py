"""ADIOS2's BP4 and BP5: reading them, writing them, and what they cannot store."""
