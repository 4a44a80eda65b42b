"""docs/updating.md, run as it is written."""

import re
import shlex

from openpmd_gen.cli.main import main

BLOCK = re.compile(r"(?:`([\w./]+)`:\n\n)?^```(\w+)\n(.*?)^```$", re.MULTILINE | re.DOTALL)


def test_the_walk_through_works(checkout, tmp_path, monkeypatch, capsys):
    page = (checkout / "docs/updating.md").read_text(encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    statuses = []
    for name, language, body in BLOCK.findall(page):
        if language != "console":
            (tmp_path / name).parent.mkdir(exist_ok=True)
            (tmp_path / name).write_text(body, encoding="utf-8")
            continue
        command, expected = body.split("\n", 1)
        prompt, program, *arguments = shlex.split(command)
        assert (prompt, program) == ("$", "openpmd-gen")
        statuses.append((arguments[0], main(arguments)))
        captured = capsys.readouterr()
        assert captured.err == ""
        assert expected in ("...\n", captured.out)
    assert statuses == [("audit", 1), ("audit", 0), ("generate", 0), ("diff", 1), ("site", 0)]

    package, *pages = re.findall(r"`((?:bindings|site)/[\w./]+)`", page)
    assert (tmp_path / package).is_dir()
    assert len(pages) == 2
    for path in pages:
        assert "rowDelay" in (tmp_path / path).read_text(encoding="utf-8")
