"""JSON and TOML: reading them, writing them, and what they cannot store."""
