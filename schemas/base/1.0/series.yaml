nodes:
  Series:
    is: Object
    kind: series
    doc: The root group of each file. It tells a reader where everything else is.
    attributes:
      openPMD:
        python: openpmd
        role: version
        type: string
        scope: required
        doc: The version of the standard that the file follows.
        pattern: '[0-9]+\.[0-9]+\.[0-9]+'
        form: MAJOR.MINOR.REVISION
        examples: [1.0.0]
      openPMDextension:
        python: openpmd_extension
        role: extensions
        type: uint32
        scope: required
        doc: The ids of the extensions in use, joined by bitwise OR; 0 if there are none.
        examples: [0, 1]
        notes:
          - Using more than one extension in a file is discouraged.
        tool_notes:
          - An extension of a later version cannot be declared here, but can be applied on request.
      basePath:
        role: base_path
        type: string
        scope: required
        doc: Where each iteration is stored. %T stands for its number.
        value: /data/%T/
        notes:
          - The number may be padded with any number of zeros, and may grow wider than its padding.
      meshesPath:
        type: string
        scope: required
        doc: The group of the meshes, relative to basePath.
        pattern: &relative_group '([^/]+/)+'
        form: &relative_group_form a relative path that ends with a slash
        examples: [meshes/, fields/]
      particlesPath:
        type: string
        scope: required
        doc: The group of the particle species, relative to basePath.
        pattern: *relative_group
        form: *relative_group_form
        examples: [particles/]
      iterationEncoding:
        role: encoding
        type: string
        scope: required
        doc: Whether the iterations of the series share a file.
        values:
          fileBased: {role: file_based, doc: Each iteration has a file of its own.}
          groupBased: {role: group_based, doc: "One file holds all iterations, a group for each."}
      iterationFormat:
        role: iteration_format
        type: string
        scope: required
        doc: The pattern of the file names or group paths that hold the iterations.
        examples: [/data/%T/, data_%T.h5]
        notes:
          - A pattern of file names may give a padding, as in %06T, and may leave out the suffix.
      author:
        role: author
        type: string
        scope: recommended
        doc: Who made the data, and how to reach them.
        examples: [Plasma group <plasma@example.org>]
      software:
        role: software
        type: string
        scope: recommended
        doc: The program that wrote the file.
        examples: [PIConGPU, Warp]
      softwareVersion:
        role: software_version
        type: string
        scope: recommended
        doc: The release or revision of that program.
        examples: [1.2.1, rev42]
      date:
        role: date
        type: string
        scope: recommended
        doc: When the file was written.
        pattern: >-  # Each line break stands for a space.
          [0-9]{4}-(0[1-9]|1[0-2])-(0[1-9]|[12][0-9]|3[01])
          ([01][0-9]|2[0-3]):[0-5][0-9]:([0-5][0-9]|60)
          ((UTC|GMT)?[+-][0-9]{2}(:?[0-9]{2})?|[A-Z]{1,5})
        form: YYYY-MM-DD HH:mm:ss tz
        examples: ["2015-12-02 17:48:42 +0100"]
        notes:
          - The zone is an offset, such as +0100, +01:00 or -03, or an abbreviation, such as UTC.
    children:
      iterations:
        role: iterations
        node: Iteration
        at: basePath
        numbered: true
        doc: The iterations, by number.
    rules:
      iterationFormat.groups:
        if: iterationEncoding == "groupBased"
        check: iterationFormat == basePath
        severity: error
        doc: In a group-based series, iterationFormat repeats basePath.
      iterationFormat.files:
        if: iterationEncoding == "fileBased"
        check: matches(iterationFormat, "[^/]*%[0-9]*T[^/]*")
        severity: error
        doc: In a file-based series, iterationFormat is a file name, without folders, that holds %T.
      iterationEncoding.varies:
        event: encoding_varies
        severity: error
        doc: All files of a series have one encoding.
      fileName.iteration:
        function: file_name_agrees
        severity: error
        doc: A file of a file-based series holds the one iteration that its name gives.
      fileName.format:
        function: file_name_follows_format
        severity: warning
        doc: The name of a file of a file-based series follows iterationFormat.
      file.unreadable:
        event: unreadable_file
        severity: error
        doc: The file is whole, and of a known format.
      openPMD.unsupported:
        event: unknown_major
        severity: error
        doc: The major version is a known one. A file of any other is refused.
      openPMD.newer:
        event: newer_minor
        severity: warning
        doc: The minor version is a known one. A newer one is judged by the newest that is known.
      openPMDextension.unknown:
        event: unknown_extension
        severity: warning
        doc: Each declared extension is a known one, spelt with the right case.
      openPMDextension.undeclared:
        event: undeclared_extension
        severity: warning
        doc: An extension whose attributes are used is declared.
      openPMDextension.unused:
        event: unused_extension
        severity: warning
        doc: Each declared extension applies to something in the series.
      iterations.number:
        event: bad_iteration_number
        severity: error
        doc: Each iteration has one place, and a number that fits an unsigned 64-bit integer.
      iterations.restart:
        event: restarted_run
        severity: warning
        doc: Each iteration is written once. After a restart, only its last instance is judged.
      iterations.none:
        event: no_iterations
        severity: warning
        doc: A file holds some data where the standard looks for it.
      template:
        event: template
        severity: warning
        doc: A file whose arrays are to be checked is not a template, which has only their extents.
