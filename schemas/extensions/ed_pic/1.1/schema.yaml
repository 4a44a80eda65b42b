extension: ED-PIC
version: 1.1.0
extends: 1.0.0
source:
  title: openPMD extension ED-PIC 1.1.0
  url: https://github.com/openPMD/openPMD-standard/blob/1.1.0/EXT_ED-PIC.md

nodes:
  Species:
    attributes:
      particlePush:
        values:
          free-streaming: The momentum never changes.
          LLRK4:
            doc: Fourth-order Runge-Kutta, with the reduced Landau-Lifshitz radiation reaction.
            cite: [doi:10.1016/j.cpc.2016.04.002]
          none: The particles stay where they are, as probes do.
    wording:
      has(particlePush) and particlePush == "none": [the particles are probes, the particles move]
    children:
      charge: &not_for_probes
        unless: has(particlePush) and particlePush == "none"
      mass: *not_for_probes
      momentum: *not_for_probes
      weighting: *not_for_probes

departures:
  Species.charge: &unless_probes
    scope:
      schema: recommended unless has(particlePush) and particlePush == "none"
  Species.mass: *unless_probes
  Species.momentum: *unless_probes
  Species.weighting: *unless_probes
