standard: 2.0.0
extends: 1.1.0
status: draft
also_declared_as: 1.1.0
source:
  title: The openPMD Standard, draft of 2.0.0
  url: https://github.com/openPMD/openPMD-standard/blob/upcoming-2.0.0/STANDARD.md
include: [series.yaml, records.yaml, departures.yaml, upgrade.yaml]
