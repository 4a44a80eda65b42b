"""The first stage reads the schema files, and remembers the line of each value."""
