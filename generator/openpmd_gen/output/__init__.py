"""The last stage writes the generated files, all of them or none."""
