# Written by openpmd-gen from the schemas. Change those, and generate again.
"""The checks that SpeciesType 2.0.0 adds under openPMD 1.1.0."""

from collections.abc import Callable

from openpmd_runtime.validation import Checked


def check_record(node: Checked) -> None:
    if node.has("speciesType"):
        node.expect_type("record.speciesType.type", "speciesType", "string")
        node.expect_scalar("record.speciesType.shape", "speciesType")
        node.expect_format(
            "record.speciesType.format",
            "speciesType",
            (
                "(?:(?:(?:up|anti\\-up|down|anti\\-down|charm|anti\\-charm|strange|"
                "anti\\-strange|top|anti\\-top|bottom|anti\\-bottom)|(?:electron|"
                "positron|electron\\-neutrino|anti\\-electron\\-neutrino|muon|"
                "anti\\-muon|muon\\-neutrino|anti\\-muon\\-neutrino|tau|anti\\-tau|"
                "tau\\-neutrino|anti\\-tau\\-neutrino)|(?:photon|gluon|w\\-boson|"
                "z\\-boson|higgs)|(?:proton|anti\\-proton|neutron|anti\\-neutron)|"
                "(?:(?:(?:(?:(?:\\#)(?:[1-9][0-9]*))?(?:H|He|Li|Be|B|C|N|O|F|Ne|Na|"
                "Mg|Al|Si|P|S|Cl|Ar|K|Ca|Sc|Ti|V|Cr|Mn|Fe|Co|Ni|Cu|Zn|Ga|Ge|As|Se|Br|"
                "Kr|Rb|Sr|Y|Zr|Nb|Mo|Tc|Ru|Rh|Pd|Ag|Cd|In|Sn|Sb|Te|I|Xe|Cs|Ba|La|Ce|"
                "Pr|Nd|Pm|Sm|Eu|Gd|Tb|Dy|Ho|Er|Tm|Yb|Lu|Hf|Ta|W|Re|Os|Ir|Pt|Au|Hg|Tl|"
                "Pb|Bi|Po|At|Rn|Fr|Ra|Ac|Th|Pa|U|Np|Pu|Am|Cm|Bk|Cf|Es|Fm|Md|No|Lr|Rf|"
                "Db|Sg|Bh|Hs|Mt|Ds|Rg|Cn|Nh|Fl|Mc|Lv|Ts|Og))(?:[1-9][0-9]*)?|"
                "(?:(?:\\()(?:(?:(?:(?:\\#)(?:[1-9][0-9]*))?(?:H|He|Li|Be|B|C|N|O|F|"
                "Ne|Na|Mg|Al|Si|P|S|Cl|Ar|K|Ca|Sc|Ti|V|Cr|Mn|Fe|Co|Ni|Cu|Zn|Ga|Ge|As|"
                "Se|Br|Kr|Rb|Sr|Y|Zr|Nb|Mo|Tc|Ru|Rh|Pd|Ag|Cd|In|Sn|Sb|Te|I|Xe|Cs|Ba|"
                "La|Ce|Pr|Nd|Pm|Sm|Eu|Gd|Tb|Dy|Ho|Er|Tm|Yb|Lu|Hf|Ta|W|Re|Os|Ir|Pt|Au|"
                "Hg|Tl|Pb|Bi|Po|At|Rn|Fr|Ra|Ac|Th|Pa|U|Np|Pu|Am|Cm|Bk|Cf|Es|Fm|Md|No|"
                "Lr|Rf|Db|Sg|Bh|Hs|Mt|Ds|Rg|Cn|Nh|Fl|Mc|Lv|Ts|Og))(?:[1-9][0-9]*)?|"
                "(?:\\()(?:(?:(?:(?:\\#)(?:[1-9][0-9]*))?(?:H|He|Li|Be|B|C|N|O|F|Ne|"
                "Na|Mg|Al|Si|P|S|Cl|Ar|K|Ca|Sc|Ti|V|Cr|Mn|Fe|Co|Ni|Cu|Zn|Ga|Ge|As|Se|"
                "Br|Kr|Rb|Sr|Y|Zr|Nb|Mo|Tc|Ru|Rh|Pd|Ag|Cd|In|Sn|Sb|Te|I|Xe|Cs|Ba|La|"
                "Ce|Pr|Nd|Pm|Sm|Eu|Gd|Tb|Dy|Ho|Er|Tm|Yb|Lu|Hf|Ta|W|Re|Os|Ir|Pt|Au|Hg|"
                "Tl|Pb|Bi|Po|At|Rn|Fr|Ra|Ac|Th|Pa|U|Np|Pu|Am|Cm|Bk|Cf|Es|Fm|Md|No|Lr|"
                "Rf|Db|Sg|Bh|Hs|Mt|Ds|Rg|Cn|Nh|Fl|Mc|Lv|Ts|"
                "Og))(?:[1-9][0-9]*)?)+(?:\\))(?:[1-9][0-9]*)?)+(?:\\))|"
                "(?:\\[)(?:(?:(?:(?:\\#)(?:[1-9][0-9]*))?(?:H|He|Li|Be|B|C|N|O|F|Ne|"
                "Na|Mg|Al|Si|P|S|Cl|Ar|K|Ca|Sc|Ti|V|Cr|Mn|Fe|Co|Ni|Cu|Zn|Ga|Ge|As|Se|"
                "Br|Kr|Rb|Sr|Y|Zr|Nb|Mo|Tc|Ru|Rh|Pd|Ag|Cd|In|Sn|Sb|Te|I|Xe|Cs|Ba|La|"
                "Ce|Pr|Nd|Pm|Sm|Eu|Gd|Tb|Dy|Ho|Er|Tm|Yb|Lu|Hf|Ta|W|Re|Os|Ir|Pt|Au|Hg|"
                "Tl|Pb|Bi|Po|At|Rn|Fr|Ra|Ac|Th|Pa|U|Np|Pu|Am|Cm|Bk|Cf|Es|Fm|Md|No|Lr|"
                "Rf|Db|Sg|Bh|Hs|Mt|Ds|Rg|Cn|Nh|Fl|Mc|Lv|Ts|Og))(?:[1-9][0-9]*)?|"
                "(?:\\()(?:(?:(?:(?:\\#)(?:[1-9][0-9]*))?(?:H|He|Li|Be|B|C|N|O|F|Ne|"
                "Na|Mg|Al|Si|P|S|Cl|Ar|K|Ca|Sc|Ti|V|Cr|Mn|Fe|Co|Ni|Cu|Zn|Ga|Ge|As|Se|"
                "Br|Kr|Rb|Sr|Y|Zr|Nb|Mo|Tc|Ru|Rh|Pd|Ag|Cd|In|Sn|Sb|Te|I|Xe|Cs|Ba|La|"
                "Ce|Pr|Nd|Pm|Sm|Eu|Gd|Tb|Dy|Ho|Er|Tm|Yb|Lu|Hf|Ta|W|Re|Os|Ir|Pt|Au|Hg|"
                "Tl|Pb|Bi|Po|At|Rn|Fr|Ra|Ac|Th|Pa|U|Np|Pu|Am|Cm|Bk|Cf|Es|Fm|Md|No|Lr|"
                "Rf|Db|Sg|Bh|Hs|Mt|Ds|Rg|Cn|Nh|Fl|Mc|Lv|Ts|Og))(?:[1-9][0-9]*)?)+(?:"
                "\\))(?:[1-9][0-9]*)?)+(?:\\]))(?:[1-9][0-9]*)?)+)|"
                "(?:(?:other)(?:(?::)(?:[^;]+))?))(?:(?:;)(?:(?:up|anti\\-up|down|"
                "anti\\-down|charm|anti\\-charm|strange|anti\\-strange|top|"
                "anti\\-top|bottom|anti\\-bottom)|(?:electron|positron|"
                "electron\\-neutrino|anti\\-electron\\-neutrino|muon|anti\\-muon|"
                "muon\\-neutrino|anti\\-muon\\-neutrino|tau|anti\\-tau|"
                "tau\\-neutrino|anti\\-tau\\-neutrino)|(?:photon|gluon|w\\-boson|"
                "z\\-boson|higgs)|(?:proton|anti\\-proton|neutron|anti\\-neutron)|"
                "(?:(?:(?:(?:(?:\\#)(?:[1-9][0-9]*))?(?:H|He|Li|Be|B|C|N|O|F|Ne|Na|"
                "Mg|Al|Si|P|S|Cl|Ar|K|Ca|Sc|Ti|V|Cr|Mn|Fe|Co|Ni|Cu|Zn|Ga|Ge|As|Se|Br|"
                "Kr|Rb|Sr|Y|Zr|Nb|Mo|Tc|Ru|Rh|Pd|Ag|Cd|In|Sn|Sb|Te|I|Xe|Cs|Ba|La|Ce|"
                "Pr|Nd|Pm|Sm|Eu|Gd|Tb|Dy|Ho|Er|Tm|Yb|Lu|Hf|Ta|W|Re|Os|Ir|Pt|Au|Hg|Tl|"
                "Pb|Bi|Po|At|Rn|Fr|Ra|Ac|Th|Pa|U|Np|Pu|Am|Cm|Bk|Cf|Es|Fm|Md|No|Lr|Rf|"
                "Db|Sg|Bh|Hs|Mt|Ds|Rg|Cn|Nh|Fl|Mc|Lv|Ts|Og))(?:[1-9][0-9]*)?|"
                "(?:(?:\\()(?:(?:(?:(?:\\#)(?:[1-9][0-9]*))?(?:H|He|Li|Be|B|C|N|O|F|"
                "Ne|Na|Mg|Al|Si|P|S|Cl|Ar|K|Ca|Sc|Ti|V|Cr|Mn|Fe|Co|Ni|Cu|Zn|Ga|Ge|As|"
                "Se|Br|Kr|Rb|Sr|Y|Zr|Nb|Mo|Tc|Ru|Rh|Pd|Ag|Cd|In|Sn|Sb|Te|I|Xe|Cs|Ba|"
                "La|Ce|Pr|Nd|Pm|Sm|Eu|Gd|Tb|Dy|Ho|Er|Tm|Yb|Lu|Hf|Ta|W|Re|Os|Ir|Pt|Au|"
                "Hg|Tl|Pb|Bi|Po|At|Rn|Fr|Ra|Ac|Th|Pa|U|Np|Pu|Am|Cm|Bk|Cf|Es|Fm|Md|No|"
                "Lr|Rf|Db|Sg|Bh|Hs|Mt|Ds|Rg|Cn|Nh|Fl|Mc|Lv|Ts|Og))(?:[1-9][0-9]*)?|"
                "(?:\\()(?:(?:(?:(?:\\#)(?:[1-9][0-9]*))?(?:H|He|Li|Be|B|C|N|O|F|Ne|"
                "Na|Mg|Al|Si|P|S|Cl|Ar|K|Ca|Sc|Ti|V|Cr|Mn|Fe|Co|Ni|Cu|Zn|Ga|Ge|As|Se|"
                "Br|Kr|Rb|Sr|Y|Zr|Nb|Mo|Tc|Ru|Rh|Pd|Ag|Cd|In|Sn|Sb|Te|I|Xe|Cs|Ba|La|"
                "Ce|Pr|Nd|Pm|Sm|Eu|Gd|Tb|Dy|Ho|Er|Tm|Yb|Lu|Hf|Ta|W|Re|Os|Ir|Pt|Au|Hg|"
                "Tl|Pb|Bi|Po|At|Rn|Fr|Ra|Ac|Th|Pa|U|Np|Pu|Am|Cm|Bk|Cf|Es|Fm|Md|No|Lr|"
                "Rf|Db|Sg|Bh|Hs|Mt|Ds|Rg|Cn|Nh|Fl|Mc|Lv|Ts|"
                "Og))(?:[1-9][0-9]*)?)+(?:\\))(?:[1-9][0-9]*)?)+(?:\\))|"
                "(?:\\[)(?:(?:(?:(?:\\#)(?:[1-9][0-9]*))?(?:H|He|Li|Be|B|C|N|O|F|Ne|"
                "Na|Mg|Al|Si|P|S|Cl|Ar|K|Ca|Sc|Ti|V|Cr|Mn|Fe|Co|Ni|Cu|Zn|Ga|Ge|As|Se|"
                "Br|Kr|Rb|Sr|Y|Zr|Nb|Mo|Tc|Ru|Rh|Pd|Ag|Cd|In|Sn|Sb|Te|I|Xe|Cs|Ba|La|"
                "Ce|Pr|Nd|Pm|Sm|Eu|Gd|Tb|Dy|Ho|Er|Tm|Yb|Lu|Hf|Ta|W|Re|Os|Ir|Pt|Au|Hg|"
                "Tl|Pb|Bi|Po|At|Rn|Fr|Ra|Ac|Th|Pa|U|Np|Pu|Am|Cm|Bk|Cf|Es|Fm|Md|No|Lr|"
                "Rf|Db|Sg|Bh|Hs|Mt|Ds|Rg|Cn|Nh|Fl|Mc|Lv|Ts|Og))(?:[1-9][0-9]*)?|"
                "(?:\\()(?:(?:(?:(?:\\#)(?:[1-9][0-9]*))?(?:H|He|Li|Be|B|C|N|O|F|Ne|"
                "Na|Mg|Al|Si|P|S|Cl|Ar|K|Ca|Sc|Ti|V|Cr|Mn|Fe|Co|Ni|Cu|Zn|Ga|Ge|As|Se|"
                "Br|Kr|Rb|Sr|Y|Zr|Nb|Mo|Tc|Ru|Rh|Pd|Ag|Cd|In|Sn|Sb|Te|I|Xe|Cs|Ba|La|"
                "Ce|Pr|Nd|Pm|Sm|Eu|Gd|Tb|Dy|Ho|Er|Tm|Yb|Lu|Hf|Ta|W|Re|Os|Ir|Pt|Au|Hg|"
                "Tl|Pb|Bi|Po|At|Rn|Fr|Ra|Ac|Th|Pa|U|Np|Pu|Am|Cm|Bk|Cf|Es|Fm|Md|No|Lr|"
                "Rf|Db|Sg|Bh|Hs|Mt|Ds|Rg|Cn|Nh|Fl|Mc|Lv|Ts|Og))(?:[1-9][0-9]*)?)+(?:"
                "\\))(?:[1-9][0-9]*)?)+(?:\\]))(?:[1-9][0-9]*)?)+)|"
                "(?:(?:other)(?:(?::)(?:[^;]+))?)))*)"
            ),
            (
                "particle names, elements, isotopes such as #3He, molecules such as "
                "H2O, or other:TEXT, separated by semicolons"
            ),
        )


def check_species(node: Checked) -> None:
    if node.has("speciesType"):
        node.expect_type("species.speciesType.type", "speciesType", "string")
        node.expect_scalar("species.speciesType.shape", "speciesType")
        node.expect_format(
            "species.speciesType.format",
            "speciesType",
            (
                "(?:(?:(?:up|anti\\-up|down|anti\\-down|charm|anti\\-charm|strange|"
                "anti\\-strange|top|anti\\-top|bottom|anti\\-bottom)|(?:electron|"
                "positron|electron\\-neutrino|anti\\-electron\\-neutrino|muon|"
                "anti\\-muon|muon\\-neutrino|anti\\-muon\\-neutrino|tau|anti\\-tau|"
                "tau\\-neutrino|anti\\-tau\\-neutrino)|(?:photon|gluon|w\\-boson|"
                "z\\-boson|higgs)|(?:proton|anti\\-proton|neutron|anti\\-neutron)|"
                "(?:(?:(?:(?:(?:\\#)(?:[1-9][0-9]*))?(?:H|He|Li|Be|B|C|N|O|F|Ne|Na|"
                "Mg|Al|Si|P|S|Cl|Ar|K|Ca|Sc|Ti|V|Cr|Mn|Fe|Co|Ni|Cu|Zn|Ga|Ge|As|Se|Br|"
                "Kr|Rb|Sr|Y|Zr|Nb|Mo|Tc|Ru|Rh|Pd|Ag|Cd|In|Sn|Sb|Te|I|Xe|Cs|Ba|La|Ce|"
                "Pr|Nd|Pm|Sm|Eu|Gd|Tb|Dy|Ho|Er|Tm|Yb|Lu|Hf|Ta|W|Re|Os|Ir|Pt|Au|Hg|Tl|"
                "Pb|Bi|Po|At|Rn|Fr|Ra|Ac|Th|Pa|U|Np|Pu|Am|Cm|Bk|Cf|Es|Fm|Md|No|Lr|Rf|"
                "Db|Sg|Bh|Hs|Mt|Ds|Rg|Cn|Nh|Fl|Mc|Lv|Ts|Og))(?:[1-9][0-9]*)?|"
                "(?:(?:\\()(?:(?:(?:(?:\\#)(?:[1-9][0-9]*))?(?:H|He|Li|Be|B|C|N|O|F|"
                "Ne|Na|Mg|Al|Si|P|S|Cl|Ar|K|Ca|Sc|Ti|V|Cr|Mn|Fe|Co|Ni|Cu|Zn|Ga|Ge|As|"
                "Se|Br|Kr|Rb|Sr|Y|Zr|Nb|Mo|Tc|Ru|Rh|Pd|Ag|Cd|In|Sn|Sb|Te|I|Xe|Cs|Ba|"
                "La|Ce|Pr|Nd|Pm|Sm|Eu|Gd|Tb|Dy|Ho|Er|Tm|Yb|Lu|Hf|Ta|W|Re|Os|Ir|Pt|Au|"
                "Hg|Tl|Pb|Bi|Po|At|Rn|Fr|Ra|Ac|Th|Pa|U|Np|Pu|Am|Cm|Bk|Cf|Es|Fm|Md|No|"
                "Lr|Rf|Db|Sg|Bh|Hs|Mt|Ds|Rg|Cn|Nh|Fl|Mc|Lv|Ts|Og))(?:[1-9][0-9]*)?|"
                "(?:\\()(?:(?:(?:(?:\\#)(?:[1-9][0-9]*))?(?:H|He|Li|Be|B|C|N|O|F|Ne|"
                "Na|Mg|Al|Si|P|S|Cl|Ar|K|Ca|Sc|Ti|V|Cr|Mn|Fe|Co|Ni|Cu|Zn|Ga|Ge|As|Se|"
                "Br|Kr|Rb|Sr|Y|Zr|Nb|Mo|Tc|Ru|Rh|Pd|Ag|Cd|In|Sn|Sb|Te|I|Xe|Cs|Ba|La|"
                "Ce|Pr|Nd|Pm|Sm|Eu|Gd|Tb|Dy|Ho|Er|Tm|Yb|Lu|Hf|Ta|W|Re|Os|Ir|Pt|Au|Hg|"
                "Tl|Pb|Bi|Po|At|Rn|Fr|Ra|Ac|Th|Pa|U|Np|Pu|Am|Cm|Bk|Cf|Es|Fm|Md|No|Lr|"
                "Rf|Db|Sg|Bh|Hs|Mt|Ds|Rg|Cn|Nh|Fl|Mc|Lv|Ts|"
                "Og))(?:[1-9][0-9]*)?)+(?:\\))(?:[1-9][0-9]*)?)+(?:\\))|"
                "(?:\\[)(?:(?:(?:(?:\\#)(?:[1-9][0-9]*))?(?:H|He|Li|Be|B|C|N|O|F|Ne|"
                "Na|Mg|Al|Si|P|S|Cl|Ar|K|Ca|Sc|Ti|V|Cr|Mn|Fe|Co|Ni|Cu|Zn|Ga|Ge|As|Se|"
                "Br|Kr|Rb|Sr|Y|Zr|Nb|Mo|Tc|Ru|Rh|Pd|Ag|Cd|In|Sn|Sb|Te|I|Xe|Cs|Ba|La|"
                "Ce|Pr|Nd|Pm|Sm|Eu|Gd|Tb|Dy|Ho|Er|Tm|Yb|Lu|Hf|Ta|W|Re|Os|Ir|Pt|Au|Hg|"
                "Tl|Pb|Bi|Po|At|Rn|Fr|Ra|Ac|Th|Pa|U|Np|Pu|Am|Cm|Bk|Cf|Es|Fm|Md|No|Lr|"
                "Rf|Db|Sg|Bh|Hs|Mt|Ds|Rg|Cn|Nh|Fl|Mc|Lv|Ts|Og))(?:[1-9][0-9]*)?|"
                "(?:\\()(?:(?:(?:(?:\\#)(?:[1-9][0-9]*))?(?:H|He|Li|Be|B|C|N|O|F|Ne|"
                "Na|Mg|Al|Si|P|S|Cl|Ar|K|Ca|Sc|Ti|V|Cr|Mn|Fe|Co|Ni|Cu|Zn|Ga|Ge|As|Se|"
                "Br|Kr|Rb|Sr|Y|Zr|Nb|Mo|Tc|Ru|Rh|Pd|Ag|Cd|In|Sn|Sb|Te|I|Xe|Cs|Ba|La|"
                "Ce|Pr|Nd|Pm|Sm|Eu|Gd|Tb|Dy|Ho|Er|Tm|Yb|Lu|Hf|Ta|W|Re|Os|Ir|Pt|Au|Hg|"
                "Tl|Pb|Bi|Po|At|Rn|Fr|Ra|Ac|Th|Pa|U|Np|Pu|Am|Cm|Bk|Cf|Es|Fm|Md|No|Lr|"
                "Rf|Db|Sg|Bh|Hs|Mt|Ds|Rg|Cn|Nh|Fl|Mc|Lv|Ts|Og))(?:[1-9][0-9]*)?)+(?:"
                "\\))(?:[1-9][0-9]*)?)+(?:\\]))(?:[1-9][0-9]*)?)+)|"
                "(?:(?:other)(?:(?::)(?:[^;]+))?))(?:(?:;)(?:(?:up|anti\\-up|down|"
                "anti\\-down|charm|anti\\-charm|strange|anti\\-strange|top|"
                "anti\\-top|bottom|anti\\-bottom)|(?:electron|positron|"
                "electron\\-neutrino|anti\\-electron\\-neutrino|muon|anti\\-muon|"
                "muon\\-neutrino|anti\\-muon\\-neutrino|tau|anti\\-tau|"
                "tau\\-neutrino|anti\\-tau\\-neutrino)|(?:photon|gluon|w\\-boson|"
                "z\\-boson|higgs)|(?:proton|anti\\-proton|neutron|anti\\-neutron)|"
                "(?:(?:(?:(?:(?:\\#)(?:[1-9][0-9]*))?(?:H|He|Li|Be|B|C|N|O|F|Ne|Na|"
                "Mg|Al|Si|P|S|Cl|Ar|K|Ca|Sc|Ti|V|Cr|Mn|Fe|Co|Ni|Cu|Zn|Ga|Ge|As|Se|Br|"
                "Kr|Rb|Sr|Y|Zr|Nb|Mo|Tc|Ru|Rh|Pd|Ag|Cd|In|Sn|Sb|Te|I|Xe|Cs|Ba|La|Ce|"
                "Pr|Nd|Pm|Sm|Eu|Gd|Tb|Dy|Ho|Er|Tm|Yb|Lu|Hf|Ta|W|Re|Os|Ir|Pt|Au|Hg|Tl|"
                "Pb|Bi|Po|At|Rn|Fr|Ra|Ac|Th|Pa|U|Np|Pu|Am|Cm|Bk|Cf|Es|Fm|Md|No|Lr|Rf|"
                "Db|Sg|Bh|Hs|Mt|Ds|Rg|Cn|Nh|Fl|Mc|Lv|Ts|Og))(?:[1-9][0-9]*)?|"
                "(?:(?:\\()(?:(?:(?:(?:\\#)(?:[1-9][0-9]*))?(?:H|He|Li|Be|B|C|N|O|F|"
                "Ne|Na|Mg|Al|Si|P|S|Cl|Ar|K|Ca|Sc|Ti|V|Cr|Mn|Fe|Co|Ni|Cu|Zn|Ga|Ge|As|"
                "Se|Br|Kr|Rb|Sr|Y|Zr|Nb|Mo|Tc|Ru|Rh|Pd|Ag|Cd|In|Sn|Sb|Te|I|Xe|Cs|Ba|"
                "La|Ce|Pr|Nd|Pm|Sm|Eu|Gd|Tb|Dy|Ho|Er|Tm|Yb|Lu|Hf|Ta|W|Re|Os|Ir|Pt|Au|"
                "Hg|Tl|Pb|Bi|Po|At|Rn|Fr|Ra|Ac|Th|Pa|U|Np|Pu|Am|Cm|Bk|Cf|Es|Fm|Md|No|"
                "Lr|Rf|Db|Sg|Bh|Hs|Mt|Ds|Rg|Cn|Nh|Fl|Mc|Lv|Ts|Og))(?:[1-9][0-9]*)?|"
                "(?:\\()(?:(?:(?:(?:\\#)(?:[1-9][0-9]*))?(?:H|He|Li|Be|B|C|N|O|F|Ne|"
                "Na|Mg|Al|Si|P|S|Cl|Ar|K|Ca|Sc|Ti|V|Cr|Mn|Fe|Co|Ni|Cu|Zn|Ga|Ge|As|Se|"
                "Br|Kr|Rb|Sr|Y|Zr|Nb|Mo|Tc|Ru|Rh|Pd|Ag|Cd|In|Sn|Sb|Te|I|Xe|Cs|Ba|La|"
                "Ce|Pr|Nd|Pm|Sm|Eu|Gd|Tb|Dy|Ho|Er|Tm|Yb|Lu|Hf|Ta|W|Re|Os|Ir|Pt|Au|Hg|"
                "Tl|Pb|Bi|Po|At|Rn|Fr|Ra|Ac|Th|Pa|U|Np|Pu|Am|Cm|Bk|Cf|Es|Fm|Md|No|Lr|"
                "Rf|Db|Sg|Bh|Hs|Mt|Ds|Rg|Cn|Nh|Fl|Mc|Lv|Ts|"
                "Og))(?:[1-9][0-9]*)?)+(?:\\))(?:[1-9][0-9]*)?)+(?:\\))|"
                "(?:\\[)(?:(?:(?:(?:\\#)(?:[1-9][0-9]*))?(?:H|He|Li|Be|B|C|N|O|F|Ne|"
                "Na|Mg|Al|Si|P|S|Cl|Ar|K|Ca|Sc|Ti|V|Cr|Mn|Fe|Co|Ni|Cu|Zn|Ga|Ge|As|Se|"
                "Br|Kr|Rb|Sr|Y|Zr|Nb|Mo|Tc|Ru|Rh|Pd|Ag|Cd|In|Sn|Sb|Te|I|Xe|Cs|Ba|La|"
                "Ce|Pr|Nd|Pm|Sm|Eu|Gd|Tb|Dy|Ho|Er|Tm|Yb|Lu|Hf|Ta|W|Re|Os|Ir|Pt|Au|Hg|"
                "Tl|Pb|Bi|Po|At|Rn|Fr|Ra|Ac|Th|Pa|U|Np|Pu|Am|Cm|Bk|Cf|Es|Fm|Md|No|Lr|"
                "Rf|Db|Sg|Bh|Hs|Mt|Ds|Rg|Cn|Nh|Fl|Mc|Lv|Ts|Og))(?:[1-9][0-9]*)?|"
                "(?:\\()(?:(?:(?:(?:\\#)(?:[1-9][0-9]*))?(?:H|He|Li|Be|B|C|N|O|F|Ne|"
                "Na|Mg|Al|Si|P|S|Cl|Ar|K|Ca|Sc|Ti|V|Cr|Mn|Fe|Co|Ni|Cu|Zn|Ga|Ge|As|Se|"
                "Br|Kr|Rb|Sr|Y|Zr|Nb|Mo|Tc|Ru|Rh|Pd|Ag|Cd|In|Sn|Sb|Te|I|Xe|Cs|Ba|La|"
                "Ce|Pr|Nd|Pm|Sm|Eu|Gd|Tb|Dy|Ho|Er|Tm|Yb|Lu|Hf|Ta|W|Re|Os|Ir|Pt|Au|Hg|"
                "Tl|Pb|Bi|Po|At|Rn|Fr|Ra|Ac|Th|Pa|U|Np|Pu|Am|Cm|Bk|Cf|Es|Fm|Md|No|Lr|"
                "Rf|Db|Sg|Bh|Hs|Mt|Ds|Rg|Cn|Nh|Fl|Mc|Lv|Ts|Og))(?:[1-9][0-9]*)?)+(?:"
                "\\))(?:[1-9][0-9]*)?)+(?:\\]))(?:[1-9][0-9]*)?)+)|"
                "(?:(?:other)(?:(?::)(?:[^;]+))?)))*)"
            ),
            (
                "particle names, elements, isotopes such as #3He, molecules such as "
                "H2O, or other:TEXT, separated by semicolons"
            ),
        )


CHECKS: dict[str, Callable[[Checked], None]] = {
    "Record": check_record,
    "Species": check_species,
}

EVENTS: dict[str, tuple[str, str]] = {
}

REPLACES: list[str] = []
