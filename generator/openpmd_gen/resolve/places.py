"""Where a child is: the key `at`, with its attribute and its paths."""

from collections.abc import Mapping

from openpmd_gen.load.tree import Tree
from openpmd_gen.model import Attribute
from openpmd_gen.model.problems import suggest
from openpmd_gen.resolve.outline import Outline


def is_path(item: str) -> bool:
    """Whether an item of `at` is a path itself, and not the attribute that gives one."""
    return item == "." or "/" in item


def check_places(outline: Outline, owner: str, tree: Tree, known: Mapping[str, Attribute]) -> None:
    """`known` has the attributes in reach of the owner, by the names that `at` can give."""
    items = tree.listed("at")
    named = [item for item in items if not is_path(item.value)]
    is_numbered = tree.get("numbered", False)
    for key in ("wildcards", "anywhere"):
        if tree.get(key) and (is_numbered or not (items or tree.may_lack("at"))):
            cause = f'"{key}" needs a child with "at" that is not numbered'
            outline.report(tree.where(key), cause, "Remove it.")
    for item in items[1:] if is_numbered else named[1:]:
        cause = "a numbered child has one path" if is_numbered else '"at" can name one attribute'
        outline.report(item.position, cause, "Remove this one, or add a second child.")
    for item in named[:1]:
        if (attribute := known.get(item.value)) is None:
            texts = (name for name, entry in known.items() if entry.types == ("string",))
            outline.report(
                item.position,
                f'there is no text attribute "{item.value}"',
                suggest(item.value, texts) or "Define it first, or end a path with a slash.",
                follows=outline.could_be_lost(owner, item.value.rpartition(".")[2]),
            )
        elif attribute.is_live or attribute.types:
            _check_fits(outline, owner, item, attribute, is_numbered)


def _check_fits(
    outline: Outline, owner: str, item: Tree, attribute: Attribute, is_numbered: bool
) -> None:
    """The attribute is blamed, since it is what a later schema has changed."""
    holder = item.value.rpartition(".")[0] or owner
    entry = outline.section(holder, "attributes")[attribute.name]
    wanted = "one text" if is_numbered else "a text or a 1-D array of texts"
    cause = f"{attribute.name} gives a path (at {item.position}), so it must be {wanted}"
    if attribute.types != ("string",):
        outline.report(entry.where("type"), cause, 'Write "type: string".', follows=entry.damaged)
    elif len(attribute.shape) > (not is_numbered):
        outline.report(entry.where("shape"), cause, "Change the shape.")
