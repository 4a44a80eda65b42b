extension: MeshRefinement
version: 0.1.0
title: Mesh refinement
status: proposed
doc: Finer copies of parts of a mesh, in levels that are told by the names of the records.
source:
  title: Proposal for the extension MeshRefinement, pull request 252
  url: https://github.com/openPMD/openPMD-standard/pull/252
  authors: the openPMD authors
  licence: CC-BY 4.0
tool_notes:
  - WarpX writes these names, but neither declares the extension nor writes refinementRatio.
unchecked:
  - >-
    The written parts of a sparse level are boxes that lie in the written parts of the level before.
    A format may store whole chunks, so a file does not tell where a patch ends.
  - >-
    A level is stored sparsely if the format does that efficiently, and as numbered patches only
    otherwise. Nothing says what counts as efficient.

nodes:
  Meshes:
    children:
      <record>_lvl<level>[_<patch>]:
        node: RefinedMesh
        python: level
        scope: optional
        doc: The refined levels of all meshes. Level 0 is the mesh without a suffix.

  Mesh:
    let:
      cell: '[gridSpacing[i] * entry(gridUnitSI, i) for i in range(N)]'
      start: '[gridGlobalOffset[i] * entry(gridUnitSI, i) for i in range(N)]'
      end: '[start[i] + self.points[i] * cell[i] for i in range(N)]'
    wording:
      '[gridSpacing[i] * entry(gridUnitSI, i) for i in range(N)]': the size of a cell on each axis, in SI
      '[gridGlobalOffset[i] * entry(gridUnitSI, i) for i in range(N)]': where the grid begins on each axis, in SI
      '[start[i] + self.points[i] * cell[i] for i in range(N)]': where its last cell ends on each axis, in SI

  RefinedMesh:
    is: Mesh
    doc: >-
      One finer level of a mesh, or one patch of such a level. Without a patch number, it spans the
      whole level before it, and only its patches need be written.
    captures:
      record: {doc: The name of the mesh that it refines., example: rho}
      level: {type: integer, doc: How often the mesh has been refined to give it., example: 1}
      patch: {type: integer, doc: 'Its number in its level, if each patch is a record of its own.'}
    let:
      coarser: Meshes[record if level == 1 else f"{record}_lvl{level - 1}"]
    attributes:
      refinementRatio:
        type: integer
        shape: [N]
        scope: required
        range: {min: 1}
        doc: >-
          How many of its cells make one cell of the level before, on each axis, in the order of
          axisLabels.
        examples: [[1, 1, 1], [2, 2]]
    rules:
      level.zero:
        check: level >= 1
        severity: error
        doc: The coarsest level has no suffix, so the first level with one is 1.
      level.missing:
        if: level >= 1
        check: >-
          has(coarser)
          or level > 1 and any(m.record == record and m.level == level - 1 for m in Meshes.levels)
        severity: error
        doc: The level before it is in the same group, whole or as patches.
      axes:
        if: level >= 1
        check: axisLabels == coarser.axisLabels
        severity: error
        doc: It has the axes of the level before, in the same order.
      ratio:
        if: level >= 1
        check: >-
          all(all(close(cell[i] * refinementRatio[i], m.cell[i], 1e-5) for i in range(N))
          for m in Meshes if m.axisLabels == axisLabels
          and (m.name == coarser.name or level > 1 and m.record == record and m.level == level - 1))
        severity: error
        doc: A cell of the level before is refinementRatio times as large as one of its own.
      inside:
        if: level >= 1 and axisLabels == coarser.axisLabels
        check: >-
          all(start[i] > coarser.start[i] - cell[i] / 2
          and end[i] < coarser.end[i] + cell[i] / 2 for i in range(N))
        severity: error
        doc: It lies inside the level before.
      inside.patches:
        if: >-
          level > 1 and not has(coarser)
          and any(m.record == record and m.level == level - 1 for m in Meshes.levels)
        check: >-
          sum(product(max(0, min(end[i], m.end[i]) - max(start[i], m.start[i])) for i in range(N))
          for m in Meshes.levels if m.record == record and m.level == level - 1)
          > product(end[i] - start[i] - cell[i] / 100 for i in range(N))
        severity: error
        doc: Where the level before is made of patches, these together hold all of it.
      covers:
        if: level >= 1 and not has(patch) and axisLabels == coarser.axisLabels
        check: >-
          all(start[i] < coarser.start[i] + cell[i] / 2
          and end[i] > coarser.end[i] - coarser.cell[i] for i in range(N))
        severity: error
        doc: A level that is one record spans the whole level before it.

upgrade:
  axisOrder:
    to: 2.0.0
    do: reverse
    entries: [RefinedMesh.refinementRatio]
    by: Mesh.dataOrder
    doc: The ratios are reversed together with the axes that they belong to.
