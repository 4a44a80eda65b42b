nodes:
  ParticlePatches:
    is: Object
    kind: patches
    doc: >-
      A division of a species into boxes, each of which holds a run of consecutive particles. Entry
      n of each record belongs to patch n.
    each: PatchRecord
    children:
      numParticles:
        role: patch_count
        scope: required
        layout: scalar
        type: uint64
        doc: How many particles the patch holds.
        usual: {unitDimension: [0, 0, 0, 0, 0, 0, 0]}
      numParticlesOffset:
        role: patch_start
        scope: required
        layout: scalar
        type: uint64
        doc: The index of the first particle of the patch.
        usual: {unitDimension: [0, 0, 0, 0, 0, 0, 0]}
      offset:
        role: patch_corner
        scope: required
        layout: vector
        type: number
        doc: The lower corner of the box, as an absolute position. It belongs to the patch.
        usual: {unitDimension: [1, 0, 0, 0, 0, 0, 0]}
        rules: &box_rules
          axes:
            check: self.members == Species.position.members
            severity: error
            doc: The box has the same components as position.
      extent:
        role: patch_size
        scope: required
        layout: vector
        type: number
        doc: The size of the box. Its upper bound, offset + extent, lies outside the patch.
        usual: {unitDimension: [1, 0, 0, 0, 0, 0, 0]}
        rules: *box_rules
    rules:
      length:
        function: lengths_agree
        severity: error
        doc: All patch records have the same length.
      cover:
        function: patches_cover_particles
        deep: true
        severity: error
        doc: The index ranges of the patches hold each particle exactly once.
      contain:
        function: patches_contain_particles
        deep: true
        severity: error
        doc: Each particle lies in the box of its patch, within rounding.

  PatchRecord:
    is: Object
    kind: record
    doc: >-
      One quantity, given for each patch. Unlike a particle record, it goes without timeOffset and
      weighting. Only offset and extent have units.
    each: PatchComponent
    attributes:
      unitDimension:
        role: dimension
        type: float64
        shape: [7]
        scope: optional
        recommended_if: self.name in ["offset", "extent"]
        doc: The powers of the seven base quantities, as on any record.
        examples: [[1, 0, 0, 0, 0, 0, 0]]

  PatchComponent:
    is: Data
    doc: The values of a patch record in one direction.
    attributes:
      unitSI:
        role: si_factor
        type: float64
        scope: optional
        required_if: PatchRecord.name in ["offset", "extent"]
        doc: The factor that turns the stored values into SI.
        examples: [1.0]
    rules:
      rank:
        check: self.rank == 1
        severity: error
        doc: The array has one axis, which runs over the patches.
