nodes:
  Series:
    attributes:
      openPMD:
        examples: [2.0.0]
      openPMDextension:
        type: string
        scope: optional
        doc: The names of the extensions in use, separated by semicolons. Absent if there are none.
        pattern: '[^;]+(;[^;]+)*'
        form: one or more names, separated by semicolons
        examples: [ED-PIC, ED-PIC;SpeciesType]
        notes:
          - Using more than one extension in a file is discouraged.
        tool_notes:
          - >-
            A name in the wrong case, such as wavefront, is reported and still read. So is the bit
            mask of version 1, which openPMD-api also writes into files of 2.0.0.
      basePath:
        value: null
        examples: [/data/%T/, /data/]
      iterationEncoding:
        tool_notes: null
        values:
          variableBased:
            role: variable_based
            doc: One file holds all iterations under the same names, in the steps of its format.
      iterationFormat:
        notes:
          - A pattern of file names may give a padding, as in %06T, and may leave out the suffix.
          - In a variable-based series the format decides, and any text passes.
    fixed_if:
      iterationEncoding != "variableBased": {basePath: /data/%T/}
      iterationEncoding == "variableBased": {basePath: /data/}
    rules:
      snapshot.type:
        function: snapshot_lists_iterations
        severity: error
        doc: >-
          If a group-based file has a snapshot on the group above its iterations, that holds
          integers, none of them negative.
      openPMD.draft:
        event: draft_declared_as_release
        severity: warning
        doc: >-
          A file that follows this draft declares 2.0.0. Some files copy 1.1.0 from the draft's own
          header. One is judged as 2.0.0 if its openPMDextension is not an integer and it uses a new
          feature: named extensions, say, or gridUnitDimension. Missing attributes do not count as a
          sign of the draft. Readers of 1.1.0 will refuse such a file.

  Iteration:
    attributes:
      timeUnitSI: {scope: recommended, default: 1.0}
      snapshot:
        role: snapshot
        type: integer
        shape: [any]
        scope: optional
        required_if: Series.iterationEncoding == "variableBased" and self.steps > 1
        range: {min: 0}
        doc: >-
          In a variable-based series, the iteration that each step belongs to. A file of one step
          that lacks it holds iteration 0.
        examples: [[100]]
        notes:
          - An iteration may take several steps, if each of its records is in only one of them.
          - A group-based file with steps may keep it on /data.
    rules:
      id.repeated:
        function: ids_are_unique_in_species
        doc: >-
          No two particles of an iteration have the same id, unless one particle is listed in two
          species.
