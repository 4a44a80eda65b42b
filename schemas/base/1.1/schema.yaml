standard: 1.1.0
extends: 1.0.0
source:
  title: The openPMD Standard 1.1.0
  url: https://github.com/openPMD/openPMD-standard/blob/1.1.0/STANDARD.md

nodes:
  Series:
    attributes:
      openPMD:
        examples: [1.1.0]
      meshesPath:
        scope: optional
        doc: The group of the meshes, relative to basePath. Without it, the file has no meshes.
      particlesPath:
        scope: optional
        doc: >-
          The group of the particle species, relative to basePath. Without it, the file has no
          particles.
      iterationEncoding:
        tool_notes:
          - >-
            openPMD-api also writes variableBased under this version, with /data as basePath. Such a
            file is read, and both values are reported.
      softwareDependencies:
        type: string
        scope: optional
        doc: What the writing program was built with, separated by semicolons, or a container image.
        examples: [gcc@5.4.0;hdf5@1.8.17]
      machine:
        type: string
        scope: optional
        doc: The computer or instrument that made the data; several are separated by semicolons.
        examples: [summit-ornl]

  Iteration:
    children:
      meshes: {scope: required}
      particles: {scope: required}
    rules:
      paths.undeclared:
        function: paths_are_declared
        severity: error
        doc: >-
          A file that stores meshes has a meshesPath, and one that stores particles has a
          particlesPath.
    tool_notes:
      - >-
        Where a path is absent, the validator looks three levels into the rest of the iteration. It
        takes an object with most of the attributes of a mesh for one, and a group with a position
        record for a species.

departures:
  Iteration.meshes: null

upgrade:
  version:
    do: set_version
    entries: [Series.openPMD]
    doc: The file declares this version.
  declaredGroups:
    do: add_group
    entries: [Iteration.meshes, Iteration.particles]
    doc: Where a path is declared and its group is absent, an empty group is added.
