standard: 2.0.0
amends: true
tool_notes:
  - >-
    The lists of paths come from pull request 282 of the standard. With them, one collection gives
    the meshes of all groups. Those of the first listed group go by their names, and the others by
    their paths, such as refinement_levels/2/meshes/E.

nodes:
  Series:
    attributes:
      meshesPath:
        shape: [any]
        or_single_element: true
        doc: >-
          The groups that hold meshes, relative to basePath. Each of their members is a mesh. Without
          the attribute, the file has no meshes.
        pattern: &places '(/|%%)[A-Za-z0-9_%/]+/|[A-Za-z0-9_]+/'
        form: &places_form a path between two slashes, whose first may be %%, or else a name and a slash
        examples: [[meshes/], [/meshes/, /refinement_levels/%/meshes/]]
        notes: &places_notes
          - In a path, % stands for the name of any group, and %% for any run of groups.
          - A name alone means each group of that name, at any depth. It cannot hold a wildcard.
          - One text stands for a list of one, so that the files of earlier versions keep their form.
      particlesPath:
        shape: [any]
        or_single_element: true
        doc: >-
          The groups that hold particle species, relative to basePath. Each of their members is a
          species. Without the attribute, the file has no particles.
        pattern: *places
        form: *places_form
        examples: [[particles/], [/particles/, /generations/%/particles/]]
        notes: *places_notes

  Iteration:
    children:
      meshes:
        scope: optional
        wildcards: true
        anywhere: true
        doc: The meshes of this iteration, in all the groups that meshesPath leads to.
      particles:
        scope: optional
        wildcards: true
        anywhere: true
        doc: The particle species of this iteration, in all the groups that particlesPath leads to.

# The pull request is older than the variable-based encoding, which it leaves as it is.
departures:
  Iteration.snapshot:
    entry: &this_edition {edition: "sha256:ddf83f3c10b4"}
  Series.iterationEncoding:
    values: *this_edition
  Series.basePath:
    value: *this_edition
