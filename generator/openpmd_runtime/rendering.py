"""Findings as text, HTML, JUnit XML and GitHub annotations. A file's text stays text in each."""

import html
import posixpath
from collections.abc import Iterator, Sequence
from xml.etree import ElementTree

from openpmd_runtime import NAME
from openpmd_runtime.finding import Finding, counted, printable

_MOST_MESSAGES = 4
_MOST_PLACES = 4
_MOST_HTML_ROWS = 200

Entry = list[Finding]
"""The findings of one rule in one file, which a report shows together."""


def entries_of(findings: Sequence[Finding], *, verbose: bool) -> list[Entry]:
    if verbose:
        return [[finding] for finding in findings]
    entries: dict[tuple[str, str, str], Entry] = {}
    for finding in findings:
        entries.setdefault((finding.file, finding.rule, finding.severity), []).append(finding)
    return list(entries.values())


def as_text(entries: Sequence[Entry], summary: str) -> str:
    lines, file = list[str](), None
    for entry in entries:
        first = entry[0]
        if first.file != file:
            lines += [""] * bool(lines) + [file := first.file]
        lines.append(f"{first.severity}  {first.rule}  {first.place}")
        lines += [" " * (len(first.severity) + 2) + line for line in _details(entry)]
    lines += [""] * bool(lines)
    if any(len(entry) > 1 for entry in entries):
        lines.append("Each rule is shown once; --verbose lists every finding.")
    return "\n".join(map(printable, [*lines, summary]))


def as_html(entries: Sequence[Entry], summary: str) -> str:
    def row(tag: str, *cells: Sequence[str]) -> str:
        texts = ("<br>".join(html.escape(printable(line)) for line in cell) for cell in cells)
        style = "text-align: left; vertical-align: top"
        return (
            "<tr>" + "".join(f'<{tag} style="{style}">{text}</{tag}>' for text in texts) + "</tr>"
        )

    rows = [row("th", ["severity"], ["rule"], ["place"], ["finding"])]
    for entry in entries[:_MOST_HTML_ROWS]:
        first = entry[0]
        where = [first.file, first.place]
        rows.append(row("td", [first.severity], [first.rule], where, list(_details(entry))))
    table = f"<table>{''.join(rows)}</table>" * bool(entries)
    if (hidden := len(entries) - _MOST_HTML_ROWS) > 0:
        table += f"<p>This leaves out {counted(hidden, 'row')}; print the report to see all.</p>"
    # MathJax would take the dollar signs in a file's text for formulas.
    head = f"<p><strong>{html.escape(summary)}</strong></p>"
    return f'<div class="tex2jax_ignore mathjax_ignore">{head}{table}</div>'


def as_github(entries: Sequence[Entry], summary: str) -> str:
    """Workflow commands, which GitHub Actions shows as annotations."""
    lines = []
    for entry in entries:
        first = entry[0]
        file, title = (
            _for_github(text).replace(":", "%3A").replace(",", "%2C")
            for text in (first.file, first.rule)
        )
        message = "%0A".join(map(_for_github, [f"{first.file}: {first.place}", *_details(entry)]))
        lines.append(f"::{first.severity} file={file},title={title}::{message}")
    return "\n".join([*lines, summary])


def as_junit(
    findings: Sequence[Finding], refused: Sequence[str], summary: str, *, strict: bool
) -> str:
    """Each finding is a test case. A warning passes, with its message as output, unless strict."""
    root = ElementTree.Element("testsuites")
    suite = ElementTree.SubElement(root, "testsuite")

    def case(file: str, name: str, outcome: str, text: str, **attributes: str) -> None:
        parent = ElementTree.SubElement(
            suite, "testcase", classname=printable(file), name=printable(name)
        )
        ElementTree.SubElement(parent, outcome, attributes).text = text

    for finding in findings:
        name = f"{finding.rule} {finding.path}"
        if strict or finding.severity == "error":
            message = printable(finding.message)
            case(finding.file, name, "failure", str(finding), type=finding.rule, message=message)
        else:
            case(finding.file, name, "system-out", str(finding))
    for path in refused:
        case(path, "can be judged", "error", "", message="This could not be judged.")
    if not len(suite):  # Some CI services take a report without a test case for a failure.
        case(NAME, "validate", "system-out", summary)
    counts = {"tests": "testcase", "failures": "*/failure", "errors": "*/error"}
    totals = {key: str(len(suite.findall(path))) for key, path in counts.items()}
    root.attrib = suite.attrib = {"name": NAME, **totals}
    ElementTree.indent(root)
    body: bytes = ElementTree.tostring(root, "us-ascii")  # safe in any encoding of the output
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{body.decode()}'


def _details(entry: Entry) -> Iterator[str]:
    """The first message, and then the other places, with their message where it differs."""
    by_message: dict[str, Entry] = {}
    for finding in entry:
        by_message.setdefault(finding.message, []).append(finding)
    groups = list(by_message.values())
    for first, *others in groups[:_MOST_MESSAGES]:
        yield first.message if first is entry[0] else f"At {first.place}: {first.message}"
        if others:
            yield f"The same at {_places(first.path, others)}."
    if rest := sum(map(len, groups[_MOST_MESSAGES:])):
        yield f"The rule has {counted(rest, 'more finding')}."


def _places(first: str, others: Entry) -> str:
    """Without the groups that all of them share with the first place."""
    paths = [finding.path for finding in others[:_MOST_PLACES]]
    shared = posixpath.commonpath([*map(posixpath.dirname, (first, *paths))]).rstrip("/")
    text = ", ".join(f"...{path[len(shared) :]}" if shared else path for path in paths)
    hidden = len(others) - len(paths)
    return text + f" and {counted(hidden, 'more place')}" * bool(hidden)


def _for_github(text: str) -> str:
    return printable(text).replace("%", "%25")
