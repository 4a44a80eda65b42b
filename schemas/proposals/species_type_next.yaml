extension: SpeciesType
version: 2.0.0
amends: true
doc: One spelling for each elementary particle, atom, isotope and molecule, and for lists of them.
source:
  title: openPMD extension SpeciesType, proposed next edition
  url: https://github.com/openPMD/openPMD-standard
notes:
  - A list of one species means that species, with or without a semicolon at its end.
  - One atom without a count is an atom. With a count, or beside others, it is part of a molecule.
  - Round and square brackets mean the same.
unchecked:
  - >-
    Two formulas name the same species if they have the same number of each atom, as CH3COOH and
    C2H4O2 do. Isomers are not told apart. This is for readers to follow, and no file can break it.
  - >-
    The name should not carry a charge state. A code in which the charge of a species never changes
    may record it in a way of its own. No tool can tell whether a text after other: means a charge.
  - "A hadron without a name here is best given as other:NAME, with its name from the Particle Data Group."
  - The form other:NAME is meant only for species that have no name here.

nodes:
  Species:
    attributes:
      speciesType:
        examples: [electron, H2O, "K4[Fe(CN)6]", "#3He", "other:kaon"]
    rules: &advice
      speciesType.empty:
        check: speciesType not in ["other:", "other:;"]
        severity: warning
        doc: 'A species given as "other:" should have a name after the colon.'
      speciesType.space:
        # A space at the very end is what the base standard warns of, for every text.
        check: not matches(speciesType, ".* ;")
        severity: warning
        doc: The name of a species should not end in a space.
  Record:
    rules: *advice

grammars:
  SpeciesList:
    form: >-
      particle names, elements, isotopes such as #3He or formulas such as Ca(OH)2, separated by
      semicolons; or else a single other:TEXT
    productions:
      list:
        is: (species (";" species)* | unlisted) ";"?
        doc: One or more species that have a name here, or one that has none.
      species:
        is: quark | lepton | boson | hadron | atom | molecule
      boson:
        words: [photon, gluon, w-plus-boson, w-minus-boson, z-boson, higgs]
      molecule:
        is: part+
        doc: A chemical formula, such as H2O, K4[Fe(CN)6], or "#2H2O" for heavy water.
      part:
        is: (atom | "(" molecule ")" | "[" molecule "]") count?
        doc: An atom or a group in brackets, and how often it occurs.
      atom:
        is: ("#" massNumber)? element
      count:
        pattern: '[1-9][0-9]+|[2-9]'
        type: integer
        doc: How often a part occurs. A count of one is not written.
      massNumber:
        pattern: '[1-9][0-9]*'
        type: integer
        doc: The number of nucleons of an isotope.
      unlisted:
        is: '"other:" label'
      label:
        pattern: '[ -:<-~]*'
        doc: Spaces and visible ASCII characters, but no semicolon.
      text: null
      formula: null
      chain: null
      joint: null
      amount: null
      fraction: null

departures:
  Record.speciesType:
    prose.semicolon:
      text: 'Any visible ASCII character may follow other:, and other: may not be used in a list.'
      schema: 'A semicolon may follow other: only as the last character.'
      reason: Otherwise other:apple;other:orange, which the text means to forbid, would be one valid name.
    prose.count:
      text: A group in brackets is followed by a count.
      schema: The count of a group is optional.
      reason: A count of one is left out, as in the text's own example K4[Fe(CN)6].
