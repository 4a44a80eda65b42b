extension: RHINO
version: 0.1.0
title: Fuel-cycle inventories
status: proposed
standards: [1.1.0, 2.0.0]
recognised_by: software == "RHINO"
doc: >-
  How much of a fuel each subsystem of a fusion plant holds over time, as the code RHINO computes it.
  The tables are stored as the records of species, but they describe no particles.
source:
  title: Proposal for the extension RHINO, pull request 295
  url: https://github.com/openPMD/openPMD-standard/pull/295
  authors: the openPMD authors
  licence: CC-BY 4.0
notes:
  - >-
    The files of RHINO's converter declare openPMD 1.1.0 and no extension, so they are recognised by
    their software.
  - >-
    That converter writes one iteration at time 0 with the whole history in it, counts time in days and
    mass in grams, and has only the species Tritium, without a speciesType. None of this is demanded.
  - The comment of the root says where the input came from, and machine says on which system it was made.
unchecked:
  - A species must have mass if a history was computed, and mass_steady if a steady state is known.
  - The root should have software, softwareVersion, author and date only where they are known. They are
    always recommended here, as in the base standard.
  - Readers should not take these records for the phase space of particles.
  - Readers should not take the data of a component of subsystems for its definition.

nodes:
  Series:
    usual: {software: RHINO}
    attributes:
      particlesPath:
        pattern: '[^/]+(/[^/]+)*/?'
        form: a relative path, with or without a slash at its end
        examples: [inventory]
      softwareDescription:
        type: string
        scope: optional
        doc: What the producing software does, in words.
        examples: [A model of the fuel cycle]
      authorAffiliation:
        type: string
        scope: optional
        doc: Where the author works.
      authorEmail:
        type: string
        scope: optional
        doc: The address at which to reach the author.
      input:<key>:<description>:
        type: &text_or_number [string, floatX, intX, uintX]
        scope: optional
        doc: One input of the run.
        examples: [1.1]
        captures:
          key: {pattern: "[^:]+", example: TBR, doc: A short name for programs.}
          description: {example: Breeding ratio, doc: A label for people.}
      output:<name>:
        type: *text_or_number
        scope: optional
        doc: One result that was derived from the run.
        examples: [120.0]
        captures:
          name: {example: Days to steady state, doc: What it is.}
    rules:
      rhino.declared:
        if: not matches(openPMD, "1[.].*")
        check: '"RHINO" in self.declared'
        severity: warning
        doc: A file that uses this extension names RHINO in openPMDextension.

  Iteration:
    attributes:
      time: {type: float64}
      dt: {type: float64}

  Particles:
    children:
      Times:
        node: Times
        scope: optional
        doc: The times that the histories of all species share.
        example: [1]
    rules:
      times:
        if: any(has(species.mass) for species in self)
        check: has(Times)
        severity: error
        doc: Where a species has a history of its mass, the group Times gives its times.

  Times:
    is: Species
    doc: The group that holds the time coordinate.
    usual: {description: Times}
    children:
      data:
        scope: required
        doc: The time of each sample, in days.
        layout: scalar
        type: floatX
        shape: [any]
        fixed: {unitDimension: [0, 0, 1, 0, 0, 0, 0], unitSI: 86400}

  Species:
    let:
      nTimes: Times.data.extent[0]
      nSubsystems: len(subsystems.members)
    attributes:
      description:
        type: string
        scope: recommended
        doc: What the group holds, in words.
      timeAxis:
        type: [uint32, intX]
        scope: optional
        required_if: has(mass)
        range: {min: 0, max: 1}
        doc: Which axis of mass runs over the times.
        examples: [1]
      subsystemsAxis:
        type: [uint32, intX]
        scope: optional
        required_if: has(mass) or has(mass_steady)
        range: {min: 0, max: 1}
        doc: Which axis of mass runs over the subsystems.
        examples: [0]
    children:
      position: {scope: optional}
      positionOffset: {scope: optional}
      particlePatches: {scope: optional}
      mass:
        scope: optional
        doc: The mass of the species in each subsystem at each time.
        layout: scalar
        type: floatX
        shape:
          - Species.nSubsystems if Species.timeAxis == 1 else Species.nTimes
          - Species.nTimes if Species.timeAxis == 1 else Species.nSubsystems
        example: [0.2]
        fixed: &mass {unitDimension: [0, 1, 0, 0, 0, 0, 0]}
      mass_steady:
        scope: optional
        doc: The mass of the species in each subsystem, once it no longer changes.
        layout: scalar
        type: floatX
        shape: [Species.nSubsystems]
        example: [0.2]
        fixed: *mass
        rules:
          history:
            if: not has(Species.subsystems)
            check: self.extent[0] == Species.mass.extent[Species.subsystemsAxis]
            severity: error
            doc: mass_steady has as many subsystems as mass.
      subsystems:
        node: Subsystems
        scope: recommended
        unless: self.name == "Times"
        doc: The parts of the plant, with the input of each.
    rules:
      length:
        removed: The records of an inventory are tables of different sizes.
      axes:
        if: has(mass)
        check: timeAxis != subsystemsAxis
        severity: error
        doc: The times and the subsystems run along different axes.

  ParticleComponent:
    rules:
      rank:
        removed: A history has two axes.

  Subsystems:
    is: ParticleRecord
    doc: A record with a component for each subsystem, under the name of that subsystem.
    each: Subsystem
    layout: vector
    usual: {unitDimension: [0, 0, 0, 0, 0, 0, 0]}

  Subsystem:
    is: ParticleComponent
    doc: One part of the plant. Its name and its attributes define it, and its data has no meaning.
    attributes:
      id:
        type: [intX, uintX]
        scope: recommended
        doc: Its number in the input of the run.
      processing time:
        type: *text_or_number
        scope: optional
        doc: How long material stays in it.
      nonradioactive loss fraction:
        type: *text_or_number
        scope: optional
        doc: The share that it loses other than by decay.
      initial mass:
        type: *text_or_number
        scope: optional
        doc: What it holds at the start.
      fractional inflows: &one_or_more
        type: any
        shape: [any]
        or_single_element: true
        scope: optional
        doc: The shares that flow into it.
      source:
        <<: *one_or_more
        doc: Its source term, as the input gives it.
      injectors:
        <<: *one_or_more
        doc: What feeds it, as the input gives it.
      label:
        type: string
        scope: optional
        doc: Its name for people.

departures:
  Species.subsystems:
    scope:
      text: recommended
      schema: recommended unless self.name == "Times"
      reason: The text recommends it for inventories. Times is a species group too, but no inventory.
  Series.date:
    prose.example:
      text: Its sample file has the date 1234-56-78.
      schema: The date has the form of the base standard.
      reason: The sample is a placeholder, and no sentence changes the form.
  Series.openPMDextension:
    prose.declared:
      text: Files should name RHINO in openPMDextension, and its sample declares version 1.1.0.
      schema: Only a file of version 2 is warned if it does not.
      reason: In version 1 that attribute is a set of bits, and the text gives RHINO no bit.
  Species.particlePatches:
    prose.patches:
      text: It says nothing of patches, which the base standard recommends.
      schema: optional
      reason: Patches divide space, and an inventory has no positions.
