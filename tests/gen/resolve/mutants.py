"""Schemas made at random: real ones with slips in them, and extensions such as users write."""

import copy

import yaml

from openpmd_gen.load.source import load_yaml
from openpmd_gen.model.vocabulary import FAMILIES, KINDS

ODD_VALUES = [
    None,
    True,
    0,
    -1,
    1.5,
    2**70,
    "",
    "x",
    "any",
    "1.0.0",
    "Mesh",
    [],
    [[]],
    [1, "a"],
    {},
]
ODD_TEXT = 'Says "no" \\ <b> | `x` {{ y }} %s é"""'


def read_all(folder):
    """The data of each schema file, by its path in the folder."""
    files = sorted(folder.rglob("*.yaml"))
    return {str(file.relative_to(folder)): load_yaml(file, file.name).data for file in files}


def save(files, folder):
    for name, data in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        # Quotes keep text such as 1e-9, which PyYAML does not take for a number, as text.
        (folder / name).write_text(yaml.dump(data, Dumper=_Dumper, sort_keys=False))
    return folder


class _Dumper(getattr(yaml, "CSafeDumper", yaml.SafeDumper)):
    pass


_Dumper.add_representer(str, lambda d, text: d.represent_scalar("tag:yaml.org,2002:str", text, '"'))


def slots(data):
    """Each mapping with each of its keys."""
    for key, value in data.items() if isinstance(data, dict) else ():
        yield data, key
        yield from slots(value)


def mutated(random, data, donors):
    """A copy with one slip. `donors` are the slots of other files, to paste from."""
    data = copy.deepcopy(data)
    holder, key = random.choice(list(slots(data)))
    namesakes = [other[k] for other, k in donors if k == key] or [None]
    match random.randrange(7):
        case 0:
            del holder[key]
        case 1:
            holder[key[:-1] or "x"] = holder.pop(key)
        case 2:
            holder[key] = copy.deepcopy(random.choice(ODD_VALUES))
        case 3 if isinstance(holder[key], str) and holder[key]:
            cut = random.randrange(len(holder[key]))
            holder[key] = holder[key][:cut] + holder[key][cut + 1 :]
        case 3 | 4:
            holder[key] = copy.deepcopy(random.choice(namesakes))
        case _:
            similar = [(other, k) for other, k in donors if key in other and k not in holder]
            other, k = random.choice(similar or donors)
            holder[k] = copy.deepcopy(other[k])
    return data


class Inventor:
    """Writes an extension of a base standard. Most of its parts are valid."""

    NAMES = (
        *(
            "aVeryLongName" * 5,
            "gain",
            "pixelSize",
            "x-offset",
            "lambda",
            "type",
            "list",
            "node",
            "self",
            "value2",
        ),
        *("np", "check", "ops", "spec", "l", "isOn", "T", "found", "len", "report", "match"),
        *("base", "dict", "HTTPCode", "form", "read", "member", "other", "open", "index", "str"),
    )

    def __init__(self, random, base):
        self.random, self.base = random, base
        self.pick = random.choice

    def maybe(self, chance=0.3):
        return self.random.random() < chance

    def extension(self, name):
        data = {"extension": name, "version": "1.0.0", "title": self.text(), "doc": self.text()}
        self.nodes = data["nodes"] = {}
        for _ in range(self.random.randint(1, 3)):
            self.pick([self.extend, self.extend, self.patch, self.variant, self.group])(name)
        if self.maybe(0.2):
            data |= {"recognised_by": self.condition("Series")}
        if self.maybe(0.2):
            names = self.random.sample([n for n in self.NAMES if n.isidentifier()], 2)
            fields = {key: {"bits": 32, "doc": self.text()} for key in names}
            layout = {"type": "uint64", "doc": self.text(), "fields": fields}
            data["bit_fields"] = {self.pick([f"{name}Id", "Packed"]): layout}
            self.on("Species", "children")["id"] = {"bit_fields": next(iter(data["bit_fields"]))}
        return data

    def text(self):
        return self.pick(
            ["A text.", "A text.", ODD_TEXT, "Long " * 40, "Two\n\nlines\\", "x" * 120]
        )

    def on(self, node, section):
        return self.nodes.setdefault(node, {}).setdefault(section, {})

    def extend(self, _):
        self.fill(self.pick(list(self.base.nodes)))

    def patch(self, _):
        node = self.pick([node for node in self.base.nodes.values() if node.attributes])
        entry = self.pick(list(node.attributes))
        changes = [
            {"scope": self.pick(["required", "recommended", "optional", "reserved"])},
            {"removed": self.text()},
            {"type": self.pick(list(FAMILIES))},
            {"shape": self.pick([None, ["any"], [2]]), "examples": None},
            {"values": {"extra": "More."}, "examples": None},
            {"open": True},
            {"python": "renamed"},
            {"role": None},
            {"default": None, "doc": self.text()},
            {"only_if": self.condition(node.name)},
        ]
        self.on(node.name, "attributes")[entry] = self.pick(changes)
        if node.children and self.maybe(0.5):
            changes = [changes[0], changes[1], changes[6], changes[7], {"node": "Object"}]
            self.on(node.name, "children")[self.pick(list(node.children))] = self.pick(changes)

    def variant(self, prefix):
        name = f"{prefix}Variant"
        parent = self.pick([node.each for node in self.base.nodes.values() if node.each])
        marker = {"type": "string", "scope": "required", "doc": self.text()}
        self.nodes[name] = {"is": parent, "doc": self.text(), "marked_by": [f"is{prefix}"]}
        self.on(name, "attributes")[f"is{prefix}"] = marker
        self.fill(name, parent)

    def group(self, prefix):
        name, parent = f"{prefix}Part", self.pick(["Object", "Object", *self.base.nodes])
        self.nodes[name] = {"is": parent, "doc": self.text()}
        if self.maybe():
            kind = self.nodes[name]["kind"] = self.pick(["collection", *KINDS])
            if kind == "collection" or self.maybe(0.5):
                self.nodes[name]["each"] = self.pick(list(self.base.nodes))
        self.fill(name, parent)
        owner = self.pick(list(self.base.nodes))
        child = self.on(owner, "children")[self.pick(self.NAMES)] = self.child() | {"node": name}
        if self.maybe():
            path = {"type": "string", "scope": "optional", "doc": self.text()}
            self.on(owner, "attributes")["partPath"] = path
            child |= {"at": "partPath", "numbered": self.maybe(0.5)}

    def fill(self, name, like=None):
        known = self.base.nodes[like or name]
        for _ in range(self.random.randint(1, 3)):
            self.on(name, "attributes")[self.pick(self.NAMES)] = self.attribute(name, known.name)
        if self.maybe():
            rule = {"check": self.condition(name, known.name), "doc": self.text()}
            rule |= {"if": self.condition(name, known.name)} if self.maybe() else {}
            rule["severity"] = self.pick(["error", "warning"])
            self.on(name, "rules")[self.pick(["sound", "a.b"])] = rule
        if self.maybe(0.15):
            meaning, use = self.pick(
                [
                    (self.condition(name, known.name), "not K"),
                    ("self.rank + 1", "K * 2 > 1"),
                    ("[1, 2]", "self.rank in K"),
                ]
            )
            self.on(name, "let")["K"] = meaning
            self.on(name, "rules")["k"] = {"check": use, "severity": "error", "doc": self.text()}
        if known.each and self.maybe(0.5):
            holds_data = self.base.nodes[known.each].each and known.kind != "particles"
            child = self.child() | (self.data() if holds_data else {})
            self.on(name, "children")[self.pick(self.NAMES)] = child

    def child(self):
        scope = self.pick(["required", "recommended", "optional", "optional", "reserved"])
        return {"scope": scope, "doc": self.text()} | ({"prefix": "x"} if self.maybe(0.1) else {})

    def data(self):
        parts = [
            {"layout": self.pick(["scalar", "vector"])},
            {"type": self.pick(list(FAMILIES))},
            {"type": "int8", "values": {"0": self.text(), "-1": "Less."}},
            {"shape": self.pick([["any"], [3, "any"], ["self.rank"], []])},
            {"components": [["x", "y"], ["a'b"]]},
            {"fields": {"a b": {"type": "uint8", "doc": self.text()}}},
            {self.pick(["fixed", "usual"]): {"unitSI": 1, "unitDimension": [1, 0, 0, 0, 0, 0, 0]}},
            {"offset": "position"},
            {"fixed_if": {"self.is_scalar": {"unitSI": 2.5, "comment": self.text()}}},
        ]
        return {k: v for part in self.random.sample(parts, 2) for k, v in part.items()}

    def attribute(self, node, like):
        kind = self.pick(["string", "string", "bool", "floatX", "int32", *FAMILIES])
        item = {"text": self.text(), "bool": True, "integer": 2}.get(FAMILIES[kind], 0.5)
        entry = {"type": kind, "doc": self.text(), "scope": "optional"}
        if self.maybe():
            entry["shape"] = self.pick(
                [
                    ["any"],
                    [1],
                    [1, "any"],
                    ["len(self.members)"],
                    ["2 * any_of(Mesh.N)"],
                    ["self.rank / 2"],
                ]
            )
        if self.maybe(0.1):
            entry["or_single_element"] = True
        constant = item
        for _ in entry.get("shape", ()):
            constant = [constant]
        parts = [
            {"scope": self.pick(["required", "recommended", "reserved"])},
            {self.pick(["required_if", "recommended_if", "only_if"]): self.condition(node, like)},
            {"scope": "required", "unless": self.condition(node, like)},
            {self.pick(["default", "value"]): constant},
            {"default": item},
            {"examples": [constant], "notes": [self.text()], "cite": ["doi:1/<2>"]},
        ]
        entry |= self.pick(parts)
        if FAMILIES[kind] in ("text", "integer") and self.maybe(0.5):
            entry |= {"values": {str(item): self.text(), "7": "Seven."}, "open": self.maybe()}
            entry |= {"reserved": ["'" if kind == "string" else 9]} if self.maybe() else {}
        elif FAMILIES[kind] in ("real", "integer") and self.maybe():
            entry["range"] = self.pick([{"min": 0}, {"above": -1e-9, "max": 10**30}])
        elif kind == "string" and self.maybe():
            entry |= {"pattern": "(?s:.*)|'\"\\\\", "form": self.text()}
        return entry

    def condition(self, node, like=None, depth=0):
        if depth < 2 and self.maybe():
            one, two = (self.condition(node, like, depth + 1) for _ in range(2))
            return self.pick([f"({one}) and {two}", f"{one} or {two}", f"not ({one})"])
        known = {
            name: (entry.types[0], len(entry.shape), bool(entry.values))
            for name, entry in self.base.attributes_of(like or node).items()
            if entry.types
        }
        for name, entry in self.nodes.get(node, {}).get("attributes", {}).items():
            if "type" in entry and name.isidentifier() and name != "lambda":
                known[name] = entry["type"], len(entry.get("shape", ())), "values" in entry
        name = self.pick(list(known))
        kind, rank, is_listed = FAMILIES[known[name][0]], *known[name][1:]
        options = [f"has({name})"]
        if rank:
            options += [f"len({name}) > 1", f"{name} == {name}"]
            name += "[0]" * rank
        if kind in ("real", "integer"):
            options += [f"0 < {name} <= 2.5", f"{name} % 2 in [0, -1]", f"close({name} / 2, 1)"]
        elif kind == "text":
            options += [f"matches({name}, 'a+')", f"setting({name}, 'm') != 1"]
            options += [] if is_listed else [f"{name} not in ['a', \"'\"]", f"'x' == {name}"]
        elif kind == "bool":
            options += [name]
        general = ["self.rank == 1", "self.is_scalar", "'x' in self.members", "self.length > 0"]
        general += ["Series.software != 'x'", "self.extent[0] > self.size", "self.name == 'E'"]
        return self.pick(options if self.maybe(0.7) else general)
