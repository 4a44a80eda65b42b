# Written by openpmd-gen from the schemas. Change those, and generate again.
"""The grammars of SpeciesType 2.0.0, with a class for each production."""

from __future__ import annotations

from typing import Literal

from openpmd_runtime.readers import parsed


class SpeciesList(
    parsed.Part,
    form=(
        "particle names, elements, isotopes such as #3He, molecules such as "
        "H2O, or other:TEXT, separated by semicolons"
    ),
):
    """One or more species."""

    _production = parsed.Production("list", rule='species (";" species)*')

    @property
    def species(self) -> tuple[SpeciesList.Species, ...]:
        """One kind of particle."""
        return self._all("species")

    class Species(parsed.Part):
        """One kind of particle."""

        _production = parsed.Production(
            "species", rule="quark | lepton | boson | hadron | molecule | unlisted"
        )

        @property
        def quark(self) -> Literal[
            "up",
            "anti-up",
            "down",
            "anti-down",
            "charm",
            "anti-charm",
            "strange",
            "anti-strange",
            "top",
            "anti-top",
            "bottom",
            "anti-bottom",
        ] | None:
            """The quarks and their antiparticles."""
            return self._one("quark")

        @property
        def lepton(self) -> Literal[
            "electron",
            "positron",
            "electron-neutrino",
            "anti-electron-neutrino",
            "muon",
            "anti-muon",
            "muon-neutrino",
            "anti-muon-neutrino",
            "tau",
            "anti-tau",
            "tau-neutrino",
            "anti-tau-neutrino",
        ] | None:
            """The leptons and their antiparticles."""
            return self._one("lepton")

        @property
        def boson(self) -> Literal["photon", "gluon", "w-boson", "z-boson", "higgs"] | None:
            """The gauge bosons and the Higgs boson."""
            return self._one("boson")

        @property
        def hadron(self) -> Literal["proton", "anti-proton", "neutron", "anti-neutron"] | None:
            """The hadrons that have a name here. Others go by their PDG name, as in other:sigma."""
            return self._one("hadron")

        @property
        def molecule(self) -> SpeciesList.Molecule | None:
            """An atom or a chemical formula, such as Si, H2O, CH3-CH2-OH, CuSO4.5H2O, or "#2H2O"
            for heavy water.
            """
            return self._one("molecule")

        @property
        def unlisted(self) -> SpeciesList.Unlisted | None:
            """Anything else, with a name of the writer's choice."""
            return self._one("unlisted")

    class Quark(parsed.Leaf):
        """The quarks and their antiparticles."""

        _production = parsed.Production(
            "quark",
            words=(
                "up",
                "anti-up",
                "down",
                "anti-down",
                "charm",
                "anti-charm",
                "strange",
                "anti-strange",
                "top",
                "anti-top",
                "bottom",
                "anti-bottom",
            ),
        )
        value: Literal[
            "up",
            "anti-up",
            "down",
            "anti-down",
            "charm",
            "anti-charm",
            "strange",
            "anti-strange",
            "top",
            "anti-top",
            "bottom",
            "anti-bottom",
        ]

    class Lepton(parsed.Leaf):
        """The leptons and their antiparticles."""

        _production = parsed.Production(
            "lepton",
            words=(
                "electron",
                "positron",
                "electron-neutrino",
                "anti-electron-neutrino",
                "muon",
                "anti-muon",
                "muon-neutrino",
                "anti-muon-neutrino",
                "tau",
                "anti-tau",
                "tau-neutrino",
                "anti-tau-neutrino",
            ),
        )
        value: Literal[
            "electron",
            "positron",
            "electron-neutrino",
            "anti-electron-neutrino",
            "muon",
            "anti-muon",
            "muon-neutrino",
            "anti-muon-neutrino",
            "tau",
            "anti-tau",
            "tau-neutrino",
            "anti-tau-neutrino",
        ]

    class Boson(parsed.Leaf):
        """The gauge bosons and the Higgs boson."""

        _production = parsed.Production(
            "boson", words=("photon", "gluon", "w-boson", "z-boson", "higgs")
        )
        value: Literal["photon", "gluon", "w-boson", "z-boson", "higgs"]

    class Hadron(parsed.Leaf):
        """The hadrons that have a name here. Others go by their PDG name, as in other:sigma."""

        _production = parsed.Production(
            "hadron", words=("proton", "anti-proton", "neutron", "anti-neutron")
        )
        value: Literal["proton", "anti-proton", "neutron", "anti-neutron"]

    class Molecule(parsed.Part):
        """An atom or a chemical formula, such as Si, H2O, CH3-CH2-OH, CuSO4.5H2O, or "#2H2O" for
        heavy water.
        """

        _production = parsed.Production("molecule", rule="formula (joint count? formula)*")

        @property
        def formula(self) -> tuple[SpeciesList.Formula, ...]:
            """Atoms, and groups in brackets, as in K4[Fe(CN)6] or (C2H4)n. Brackets nest two deep.
            """
            return self._all("formula")

        @property
        def joint(self) -> tuple[Literal["-", "=", "\u2261", ".", "*", "\xb7"], ...]:
            """A single, double or triple bond, or the dot before water of crystallisation."""
            return self._all("joint")

        @property
        def count(self) -> tuple[str, ...]:
            """A positive whole number."""
            return self._all("count")

    class Formula(parsed.Part):
        """Atoms, and groups in brackets, as in K4[Fe(CN)6] or (C2H4)n. Brackets nest two deep."""

        _production = parsed.Production(
            "formula", rule='(atom amount? | ("(" chain ")" | "[" chain "]") (count | "n")?)+'
        )

        @property
        def atom(self) -> tuple[SpeciesList.Atom, ...]:
            """An element, or its isotope of the given mass number, such as #3He."""
            return self._all("atom")

        @property
        def amount(self) -> tuple[SpeciesList.Amount, ...]:
            """How much there is of an atom."""
            return self._all("amount")

        @property
        def chain(self) -> tuple[SpeciesList.Chain, ...]:
            """What stands in brackets."""
            return self._all("chain")

        @property
        def count(self) -> tuple[str, ...]:
            """A positive whole number."""
            return self._all("count")

    class Chain(parsed.Part):
        """What stands in brackets."""

        _production = parsed.Production("chain", rule="(joint? part)+ joint?")

        @property
        def joint(self) -> tuple[Literal["-", "=", "\u2261", ".", "*", "\xb7"], ...]:
            """A single, double or triple bond, or the dot before water of crystallisation."""
            return self._all("joint")

        @property
        def part(self) -> tuple[SpeciesList.Part, ...]:
            """An atom or a group of atoms, and how often it occurs."""
            return self._all("part")

    class Part(parsed.Part):
        """An atom or a group of atoms, and how often it occurs."""

        _production = parsed.Production(
            "part", rule='atom amount? | "(" (joint? atom amount?)+ ")" count?'
        )

        @property
        def atom(self) -> tuple[SpeciesList.Atom, ...]:
            """An element, or its isotope of the given mass number, such as #3He."""
            return self._all("atom")

        @property
        def amount(self) -> tuple[SpeciesList.Amount, ...]:
            """How much there is of an atom."""
            return self._all("amount")

        @property
        def joint(self) -> tuple[Literal["-", "=", "\u2261", ".", "*", "\xb7"], ...]:
            """A single, double or triple bond, or the dot before water of crystallisation."""
            return self._all("joint")

        @property
        def count(self) -> str | None:
            """A positive whole number."""
            return self._one("count")

    class Joint(parsed.Leaf):
        """A single, double or triple bond, or the dot before water of crystallisation."""

        _production = parsed.Production("joint", words=("-", "=", "\u2261", ".", "*", "\xb7"))
        value: Literal["-", "=", "\u2261", ".", "*", "\xb7"]

    class Amount(parsed.Part):
        """How much there is of an atom."""

        _production = parsed.Production("amount", rule="count | fraction")

        @property
        def count(self) -> str | None:
            """A positive whole number."""
            return self._one("count")

        @property
        def fraction(self) -> str | None:
            """A share in a mixed crystal, as in Al0.3Ga0.7As."""
            return self._one("fraction")

    class Fraction(parsed.Leaf):
        """A share in a mixed crystal, as in Al0.3Ga0.7As."""

        _production = parsed.Production("fraction", pattern="[0-9]+\\.[0-9]+")
        value: str

    class Atom(parsed.Part):
        """An element, or its isotope of the given mass number, such as #3He."""

        _production = parsed.Production("atom", rule='("#" count)? element')

        @property
        def count(self) -> str | None:
            """A positive whole number."""
            return self._one("count")

        @property
        def element(self) -> Literal[
            "H",
            "He",
            "Li",
            "Be",
            "B",
            "C",
            "N",
            "O",
            "F",
            "Ne",
            "Na",
            "Mg",
            "Al",
            "Si",
            "P",
            "S",
            "Cl",
            "Ar",
            "K",
            "Ca",
            "Sc",
            "Ti",
            "V",
            "Cr",
            "Mn",
            "Fe",
            "Co",
            "Ni",
            "Cu",
            "Zn",
            "Ga",
            "Ge",
            "As",
            "Se",
            "Br",
            "Kr",
            "Rb",
            "Sr",
            "Y",
            "Zr",
            "Nb",
            "Mo",
            "Tc",
            "Ru",
            "Rh",
            "Pd",
            "Ag",
            "Cd",
            "In",
            "Sn",
            "Sb",
            "Te",
            "I",
            "Xe",
            "Cs",
            "Ba",
            "La",
            "Ce",
            "Pr",
            "Nd",
            "Pm",
            "Sm",
            "Eu",
            "Gd",
            "Tb",
            "Dy",
            "Ho",
            "Er",
            "Tm",
            "Yb",
            "Lu",
            "Hf",
            "Ta",
            "W",
            "Re",
            "Os",
            "Ir",
            "Pt",
            "Au",
            "Hg",
            "Tl",
            "Pb",
            "Bi",
            "Po",
            "At",
            "Rn",
            "Fr",
            "Ra",
            "Ac",
            "Th",
            "Pa",
            "U",
            "Np",
            "Pu",
            "Am",
            "Cm",
            "Bk",
            "Cf",
            "Es",
            "Fm",
            "Md",
            "No",
            "Lr",
            "Rf",
            "Db",
            "Sg",
            "Bh",
            "Hs",
            "Mt",
            "Ds",
            "Rg",
            "Cn",
            "Nh",
            "Fl",
            "Mc",
            "Lv",
            "Ts",
            "Og",
        ]:
            """An IUPAC symbol."""
            return self._one("element")

    class Count(parsed.Leaf):
        """A positive whole number."""

        _production = parsed.Production("count", pattern="[1-9][0-9]*")
        value: str

    class Element(parsed.Leaf):
        """An IUPAC symbol."""

        _production = parsed.Production(
            "element",
            words=(
                "H",
                "He",
                "Li",
                "Be",
                "B",
                "C",
                "N",
                "O",
                "F",
                "Ne",
                "Na",
                "Mg",
                "Al",
                "Si",
                "P",
                "S",
                "Cl",
                "Ar",
                "K",
                "Ca",
                "Sc",
                "Ti",
                "V",
                "Cr",
                "Mn",
                "Fe",
                "Co",
                "Ni",
                "Cu",
                "Zn",
                "Ga",
                "Ge",
                "As",
                "Se",
                "Br",
                "Kr",
                "Rb",
                "Sr",
                "Y",
                "Zr",
                "Nb",
                "Mo",
                "Tc",
                "Ru",
                "Rh",
                "Pd",
                "Ag",
                "Cd",
                "In",
                "Sn",
                "Sb",
                "Te",
                "I",
                "Xe",
                "Cs",
                "Ba",
                "La",
                "Ce",
                "Pr",
                "Nd",
                "Pm",
                "Sm",
                "Eu",
                "Gd",
                "Tb",
                "Dy",
                "Ho",
                "Er",
                "Tm",
                "Yb",
                "Lu",
                "Hf",
                "Ta",
                "W",
                "Re",
                "Os",
                "Ir",
                "Pt",
                "Au",
                "Hg",
                "Tl",
                "Pb",
                "Bi",
                "Po",
                "At",
                "Rn",
                "Fr",
                "Ra",
                "Ac",
                "Th",
                "Pa",
                "U",
                "Np",
                "Pu",
                "Am",
                "Cm",
                "Bk",
                "Cf",
                "Es",
                "Fm",
                "Md",
                "No",
                "Lr",
                "Rf",
                "Db",
                "Sg",
                "Bh",
                "Hs",
                "Mt",
                "Ds",
                "Rg",
                "Cn",
                "Nh",
                "Fl",
                "Mc",
                "Lv",
                "Ts",
                "Og",
            ),
        )
        value: Literal[
            "H",
            "He",
            "Li",
            "Be",
            "B",
            "C",
            "N",
            "O",
            "F",
            "Ne",
            "Na",
            "Mg",
            "Al",
            "Si",
            "P",
            "S",
            "Cl",
            "Ar",
            "K",
            "Ca",
            "Sc",
            "Ti",
            "V",
            "Cr",
            "Mn",
            "Fe",
            "Co",
            "Ni",
            "Cu",
            "Zn",
            "Ga",
            "Ge",
            "As",
            "Se",
            "Br",
            "Kr",
            "Rb",
            "Sr",
            "Y",
            "Zr",
            "Nb",
            "Mo",
            "Tc",
            "Ru",
            "Rh",
            "Pd",
            "Ag",
            "Cd",
            "In",
            "Sn",
            "Sb",
            "Te",
            "I",
            "Xe",
            "Cs",
            "Ba",
            "La",
            "Ce",
            "Pr",
            "Nd",
            "Pm",
            "Sm",
            "Eu",
            "Gd",
            "Tb",
            "Dy",
            "Ho",
            "Er",
            "Tm",
            "Yb",
            "Lu",
            "Hf",
            "Ta",
            "W",
            "Re",
            "Os",
            "Ir",
            "Pt",
            "Au",
            "Hg",
            "Tl",
            "Pb",
            "Bi",
            "Po",
            "At",
            "Rn",
            "Fr",
            "Ra",
            "Ac",
            "Th",
            "Pa",
            "U",
            "Np",
            "Pu",
            "Am",
            "Cm",
            "Bk",
            "Cf",
            "Es",
            "Fm",
            "Md",
            "No",
            "Lr",
            "Rf",
            "Db",
            "Sg",
            "Bh",
            "Hs",
            "Mt",
            "Ds",
            "Rg",
            "Cn",
            "Nh",
            "Fl",
            "Mc",
            "Lv",
            "Ts",
            "Og",
        ]

    class Unlisted(parsed.Part):
        """Anything else, with a name of the writer's choice."""

        _production = parsed.Production("unlisted", rule='"other" (":" text)?')

        @property
        def text_(self) -> str | None:
            """Any text without a semicolon."""
            return self._one("text")

    class Text(parsed.Leaf):
        """Any text without a semicolon."""

        _production = parsed.Production("text", pattern="[^;]+")
        value: str
