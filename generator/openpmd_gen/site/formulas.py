"""Typeset GitHub's formulas as MathML, which a browser shows without any script or download."""

import re

from markdown_it.rules_core import StateCore

from openpmd_gen.model.problems import GeneratorError
from openpmd_gen.site.extra import import_extra

# The converter would spell \mathtt in mathematical letters, which few fonts have.
_NAME = re.compile(r"\\mathtt\{(\w+)\}")
_MARK = "\ue000"


def mathml(latex: str, *, is_block: bool) -> str:
    converter = import_extra("latex2mathml.converter")
    marked = _NAME.sub(lambda found: f"\\text{{{_MARK}{found[1]}}}", latex.strip())
    try:
        result: str = converter.convert(marked, display="block" if is_block else "inline")
    except Exception as error:  # Its errors have no base class of their own.
        cause = type(error).__name__
        raise GeneratorError(f"cannot typeset the formula {latex.strip()}: {cause}") from error
    return result.replace(f"<mtext>{_MARK}", '<mtext class="name">')


def inline_formulas(state: StateCore) -> None:
    """A rule for markdown-it: code between dollar signs, as in $`x`$, becomes a formula."""
    for spans in (token.children for token in state.tokens if token.children):
        for before, code, after in zip(spans, spans[1:], spans[2:], strict=False):
            kinds = before.type, code.type, after.type
            is_framed = before.content.endswith("$") and after.content.startswith("$")
            if kinds == ("text", "code_inline", "text") and is_framed:
                before.content, after.content = before.content[:-1], after.content[1:]
                code.type, code.content = "html_inline", mathml(code.content, is_block=False)
