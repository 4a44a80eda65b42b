"""Compare the standard's own Markdown with a schema.

markdown -> entries (with phrases) reads the text, and slots the schema, both into facts.
placement pairs them, compare judges each pair, findings gathers, and report and stubs print.
"""
