"""The Markdown reference, and the same entries as data for `openpmd-schema explain`."""
