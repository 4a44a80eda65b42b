extension: SpeciesType
version: 2.0.0
title: Names of particle species
status: draft
doc: One spelling for each elementary particle, atom, isotope and molecule.
source:
  title: openPMD extension SpeciesType, draft of 2.0.0
  url: https://github.com/openPMD/openPMD-standard/blob/upcoming-2.0.0/EXT_SpeciesType.md
  authors: the openPMD authors
  licence: CC-BY 4.0
notes:
  - The name does not give the charge state. Other extensions may.
tool_notes:
  - The text's example H20, with a zero, means H2O.

nodes:
  Species:
    attributes:
      speciesType:
        role: species_name
        type: string
        scope: optional
        grammar: SpeciesList
        doc: What kind of particles these are.
        examples: [electron, H2O, "#3He", "other:kaon"]
  Record:
    attributes:
      speciesType:
        type: string
        scope: optional
        grammar: SpeciesList
        doc: What kinds of particles this record describes.
        examples: [electron, "electron;proton;#12C"]

grammars:
  SpeciesList:
    form: >-
      particle names, elements, isotopes such as #3He, molecules such as H2O, or other:TEXT,
      separated by semicolons
    productions:
      list:
        is: species (";" species)*
        doc: One or more species.
      species:
        is: quark | lepton | boson | hadron | molecule | unlisted
        doc: One kind of particle.
      quark:
        words: [up, anti-up, down, anti-down, charm, anti-charm, strange, anti-strange, top,
                anti-top, bottom, anti-bottom]
        doc: The quarks and their antiparticles.
      lepton:
        words: [electron, positron, electron-neutrino, anti-electron-neutrino, muon, anti-muon,
                muon-neutrino, anti-muon-neutrino, tau, anti-tau, tau-neutrino, anti-tau-neutrino]
        doc: The leptons and their antiparticles.
      boson:
        words: [photon, gluon, w-boson, z-boson, higgs]
        doc: The gauge bosons and the Higgs boson.
      hadron:
        words: [proton, anti-proton, neutron, anti-neutron]
        doc: The hadrons that have a name here. Others go by their PDG name, as in other:sigma.
      molecule:
        is: formula (joint count? formula)*
        doc: >-
          An atom or a chemical formula, such as Si, H2O, CH3-CH2-OH, CuSO4.5H2O, or "#2H2O" for
          heavy water.
      formula:
        is: (atom amount? | ("(" chain ")" | "[" chain "]") (count | "n")?)+
        doc: Atoms, and groups in brackets, as in K4[Fe(CN)6] or (C2H4)n. Brackets nest two deep.
      chain:
        is: (joint? part)+ joint?
        doc: What stands in brackets.
      part:
        is: atom amount? | "(" (joint? atom amount?)+ ")" count?
        doc: An atom or a group of atoms, and how often it occurs.
      joint:
        words: ["-", "=", "≡", ".", "*", "·"]
        doc: A single, double or triple bond, or the dot before water of crystallisation.
      amount:
        is: count | fraction
        doc: How much there is of an atom.
      fraction:
        pattern: '[0-9]+\.[0-9]+'
        doc: A share in a mixed crystal, as in Al0.3Ga0.7As.
      atom:
        is: ("#" count)? element
        doc: "An element, or its isotope of the given mass number, such as #3He."
      count:
        pattern: '[1-9][0-9]*'
        doc: A positive whole number.
      element:
        words: [H, He, Li, Be, B, C, N, O, F, Ne, Na, Mg, Al, Si, P, S, Cl, Ar, K, Ca, Sc, Ti, V,
                Cr, Mn, Fe, Co, Ni, Cu, Zn, Ga, Ge, As, Se, Br, Kr, Rb, Sr, Y, Zr, Nb, Mo, Tc, Ru,
                Rh, Pd, Ag, Cd, In, Sn, Sb, Te, I, Xe, Cs, Ba, La, Ce, Pr, Nd, Pm, Sm, Eu, Gd, Tb,
                Dy, Ho, Er, Tm, Yb, Lu, Hf, Ta, W, Re, Os, Ir, Pt, Au, Hg, Tl, Pb, Bi, Po, At, Rn,
                Fr, Ra, Ac, Th, Pa, U, Np, Pu, Am, Cm, Bk, Cf, Es, Fm, Md, No, Lr, Rf, Db, Sg, Bh,
                Hs, Mt, Ds, Rg, Cn, Nh, Fl, Mc, Lv, Ts, Og]
        doc: An IUPAC symbol.
      unlisted:
        is: '"other" (":" text)?'
        doc: Anything else, with a name of the writer's choice.
      text:
        pattern: '[^;]+'
        doc: Any text without a semicolon.

departures:
  Species.speciesType:
    prose.formula:
      text: A molecule is written in standard chemical notation.
      schema: >-
        A formula has elements, isotopes, counts, fractions, bonds, hydrates, and brackets two deep.
        It has no charge, and no abbreviation such as Me or D.
      reason: The text names no notation. It excludes charges, and spells deuterium as an isotope.
