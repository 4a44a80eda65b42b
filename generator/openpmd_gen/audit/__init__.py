"""Compare the standard's own Markdown with a schema, or with an earlier edition.

`commands` is the entry point. The other modules, in the order in which they work:

- `markdown`, `entries`, `fields`, `type_line`, `scopes` and `phrases` read a `text` into `facts`.
- `slots` puts the schema into the same terms, after `choice` has chosen it.
- `placement` pairs the entries, and `compare`, `shapes` and `absent` judge them.
- `findings` gathers the result, and `report` prints it.
- `editions`, `touches` and `edition_report` do the same for two editions of a text.
- `stubs`, `stub_keys`, `yaml_lines` and `first_schema` write YAML, which `trial` generates from.
"""
