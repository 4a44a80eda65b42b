"""Files for the rules that the model only names: events of the walk, and runtime functions.

Each scene takes a schema and a folder, and gives the path to validate and the options.
"""

import json
from contextlib import closing

import h5py
import numpy as np

from openpmd_runtime.formats import open_store
from openpmd_runtime.formats.boxes import whole as whole_box
from openpmd_runtime.formats.writing import open_sink
from openpmd_runtime.tree.draft import load
from runtime.validation.breaking import small, whole
from runtime.validation.plain import Item, text
from runtime.validation.specimens import NUMBER, PARTICLES, all_schemas

SCENES = {}
FILE = f"data_{NUMBER}.h5"


class Scene:
    """A small conforming file with a mesh and a species, to be spoilt."""

    def __init__(self, schema, folder):
        self.specimen = small(schema, whole(schema).with_role("id").route)
        self.content, self.folder = self.specimen.content(), folder
        self.root, self.attrs = self.specimen.root, self.content["/"].attrs
        self.options = self.specimen.options
        self.file = FILE

    def path(self, kind_or_role):
        parts = self.specimen.parts.values()
        return next(part.path for part in parts if kind_or_role in (part.kind, part.role))

    def set(self, role, value):
        self.attrs[self.root.name_of(role)] = value

    def set_data(self, role, value):
        item = next(
            i
            for p in self.content.below(self.path(role))
            if (i := self.content[p]).data is not None
        )
        item.data = np.full_like(item.data, value)

    def add_fellow(self, number):
        """A sound file of the same series."""
        old = self.path("iteration")
        (content := self.content.copy()).move(old, old.replace(str(NUMBER), str(number)))
        content.write(self.folder / FILE.replace(str(NUMBER), str(number)))

    def play(self, node, name):
        """The folder of the spoilt file, or files."""
        self.node = node
        after = SCENES[name](self)
        self.content.write(self.folder / self.file)
        if after:
            after(self.folder / self.file)
        return self.folder


def scene(function):
    SCENES[function.__name__] = function
    return function


@scene
def unreadable_object(s):
    s.content[s.path("id")] = Item(link=h5py.SoftLink("/nowhere"))


@scene
def wrong_kind(s):
    s.content.drop(s.path("patches"))
    s.content[s.path("patches")] = Item(data=np.ones(PARTICLES))


@scene
def variable_length_string(s):
    s.set("author", "Plasma group")


@scene
def non_ascii_string(s):
    s.set("author", text("Gruppe für Plasma"))


@scene
def padded_string(s):
    s.set("encoding", text(s.root.value(s.root.name_of("encoding")) + "  "))


@scene
def near_miss(s):
    absent = next(name for name in s.root.attributes if name not in s.attrs)
    s.attrs[absent.upper()] = text("text")


@scene
def missing_species_level(s):
    species = s.path("species")
    del s.content[s.path("particles")]
    s.content.move(species, s.path("particles"))


@scene
def extra_species_level(s):
    s.content.move(s.path("species"), s.path("species") + "/inner")


@scene
def encoding_varies(s):
    s.add_fellow(1)
    s.add_fellow(2)
    values = s.root.attributes[s.root.name_of("encoding")].values
    s.set("encoding", text(next(v.value for v in values if v.role == "group_based")))
    s.set("iteration_format", s.attrs[s.root.name_of("base_path")])


@scene
def unreadable_file(s):
    s.add_fellow(1)
    return lambda file: file.write_bytes(file.read_bytes()[:999])


@scene
def unknown_major(s):
    s.add_fellow(1)
    s.set("version", text("99.0.0"))


@scene
def newer_minor(s):
    major = s.specimen.schema.standard.partition(".")[0]
    newest = [b for b in all_schemas() if not b.builds_on and b.standard.startswith(f"{major}.")]
    s.__init__(newest[-1], s.folder)
    s.set("version", text(f"{major}.99.0"))


@scene
def draft_declared_as_release(s):
    s.set("version", text(s.specimen.schema.also_declared_as))


@scene
def unknown_extension(s):
    is_text = "string" in s.root.attributes[s.root.name_of("extensions")].types
    s.set("extensions", text("Unheard") if is_text else np.array(1 << 20, "u4"))


@scene
def undeclared_extension(s):
    mesh = s.specimen.first("mesh")
    others = (o for o in all_schemas() if o.standard == mesh.schema.standard and o.declarable)
    added = (n for o in others for n in o.attributes_of(mesh.nodes[-1].name))
    s.content[mesh.path].attrs[next(n for n in added if n not in mesh.attributes)] = text("none")


@scene
def bad_iteration_number(s):
    old = s.path("iteration")
    s.content.update(s.content.copy(old, old.replace(str(NUMBER), "-1")))


@scene
def restarted_run(s):
    def write_twice(file):
        """The same content as two steps of an ADIOS2 folder."""
        with closing(open_store(file)) as store:
            sink = open_sink(folder := file.with_name("steps"), format="bp5", steps=True)
            for _ in range(2):
                for path, draft in load(store.root()).walk():
                    if draft.is_group:
                        sink.group(path)
                    else:
                        sink.dataset(path, draft.shape, draft.dtype)
                        sink.write(path, draft.read(whole_box(draft.shape)))
                    sink.attributes(path, draft.attrs)
                sink.commit()
            sink.close()
        file.unlink()
        folder.rename(file)

    return write_twice


@scene
def no_iterations(s):
    s.content.drop(s.path("iteration"))


@scene
def file_name_agrees(s):
    s.file = FILE.replace(str(NUMBER), "8")


@scene
def file_name_follows_format(s):
    s.file = f"other_{FILE}"


@scene
def lengths_agree(s):
    path = s.path("id" if s.node.kind == "species" else "patch_count")
    s.content[path].data = np.append(s.content[path].data, s.content[path].data[:1] * 0 + 9)


@scene
def ids_are_unique(s):
    s.set_data("id", 5)


SCENES["ids_are_unique_in_species"] = ids_are_unique


@scene
def template(s):
    def empty(file):
        root = node = json.loads(file.read_text())
        for name in s.path("id").split("/")[1:]:
            node = node[name]
        node["extent"] = [len(node.pop("data"))]
        file.write_text(json.dumps(root))

    s.file = FILE.replace(".h5", ".json")
    return empty


@scene
def patches_cover_particles(s):
    s.set_data("patch_count", PARTICLES - 1)


@scene
def patches_contain_particles(s):
    s.set_data("patch_corner", 50)


@scene
def data_is_readable(s):
    def spoil(file):
        with h5py.File(file, "r+") as root:
            old = root.pop(path := s.path("mesh"))
            new = root.create_dataset(path, data=old[...], compression="gzip")
            new.attrs.update(s.content[path].attrs)
            new.id.write_direct_chunk((0,) * new.ndim, b"not gzip")

    return spoil


SCENES["patches_contain_cells"] = patches_contain_particles


@scene
def positions_lie_in_cells(s):
    s.set_data("position", 2)


@scene
def unused_extension(s):
    own = s.specimen.schema
    if own.builds_on:  # It asks something of the meshes.
        s.content.drop(s.path("meshes"))
        s.set("extensions", text(own.name))
        s.options["standard"] = own.standard
        s.options["ignore"].append(f"series.{s.root.name_of('extensions')}.type")
        if own.standard.startswith("1.0"):
            s.options["ignore"].append("iteration.meshes.missing")
        else:
            del s.attrs[s.specimen.with_role("meshes").child.at.rpartition(".")[2]]
        return
    others = (o for o in all_schemas() if o.standard == own.standard and o.id)
    is_text = "string" in s.root.attributes[s.root.name_of("extensions")].types
    s.set("extensions", text("ED-PIC") if is_text else np.array(next(others).id, "u4"))
    for role in "meshes", "particles":
        s.content.drop(s.path(role))
        s.options["ignore"].append(f"iteration.{role}.missing")


@scene
def paths_are_declared(s):
    child = next(c for c in s.node.children.values() if c.at and c.role != "iterations")
    part = next(p for p in whole(s.specimen.schema).parts.values() if p.child == child)
    s.content = small(s.specimen.schema, whole(s.specimen.schema).with_role("id").route, part.route)
    s.content = s.content.content()
    del s.content["/"].attrs[child.at.rpartition(".")[2]]


@scene
def snapshot_lists_iterations(s):
    name = s.specimen.first("iteration").name_of("snapshot")
    s.content.setdefault(s.path("iteration").rpartition("/")[0], Item()).attrs[name] = np.ones(1)


@scene
def type_follows_convention(s):
    item = s.content[s.path("mesh")]
    item.data = np.zeros(item.data.shape, [("real", "f8"), ("imag", "f8")])


@scene
def data_is_real(s):
    part = whole(s.specimen.schema).first("map_component")
    s.content = small(s.specimen.schema, part.route).content()
    grid = part.around("field_map")
    s.content[grid.path].attrs[grid.name_of("map_harmonic")] = np.array(0, "i4")
    s.content[part.path].data = s.content[part.path].data + 1j
