nodes:
  Object:
    kind: group
    doc: What holds for every group and dataset.
    attributes:
      comment:
        type: string
        scope: optional
        doc: Free text for human readers.
        examples: [Averaged over ten steps.]
    rules:
      unreadable:
        event: unreadable_object
        severity: error
        doc: Every object can be opened; no link dangles or leads in a circle.
      kind:
        event: wrong_kind
        severity: error
        doc: Where the hierarchy has a group, the file does not have a dataset.
      string.variableLength:
        event: variable_length_string
        severity: error
        doc: In HDF5, the string attributes of the standard have a fixed length.
      string.nonAscii:
        event: non_ascii_string
        severity: warning
        doc: The string attributes of the standard hold only ASCII. Other text is written as UTF-8.
      string.padded:
        event: padded_string
        severity: warning
        doc: Strings are padded with NUL, not with spaces.
      name.nearMiss:
        event: near_miss
        severity: warning
        doc: No attribute or record has a name that looks like a misspelling of an absent one.
