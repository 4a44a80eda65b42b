"""Follow a page of the manual as a reader would: `python follow.py PAGE`, in a scratch folder.

| block | what is done |
|---|---|
| `python` | run; all blocks of a page share their names |
| `pycon` | run as a doctest |
| `console` | each `$ ` line is run by the shell, and the lines below it must match its output |
| any, after a paragraph that ends in `NAME`: | saved under that name |
| any, after `<!-- not run: REASON -->` | nothing |

In expected output, `...` matches anything. A command with no output below it must succeed.
"""

import doctest
import os
import re
import subprocess
import sys
from pathlib import Path

BLOCK = re.compile(
    r"(?:(?P<skip><!-- not run: .+? -->)\n+|`(?P<name>[\w./{}-]+\.(?:ya?ml|py|j2|cpp|md))`:\n\n)?"
    r"^```(?P<language>\w+)\n(?P<body>(?s:.*?))^```$",
    re.MULTILINE,
)
RUNNABLE = ("python", "pycon", "console")
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def console(body):
    for step in re.split(r"(?m)^\$ ", body.replace("\\\n", ""))[1:]:
        command, expected = step.split("\n", 1)
        if command.startswith("export PYTHONPATH="):
            os.environ["PYTHONPATH"] = command.partition("=")[2]
            sys.path.insert(0, os.environ["PYTHONPATH"])
            continue
        done = subprocess.run(
            command, shell=True, text=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT
        )
        if expected.strip() in ("", "..."):
            assert done.returncode == 0, f"$ {command}\n{done.stdout}"
        else:
            matches = doctest.OutputChecker().check_output(expected, done.stdout, FLAGS)
            assert matches, f"$ {command}\n{done.stdout}\nbut the page says:\n{expected}"


def follow(page):
    text, names = page.read_text(encoding="utf-8"), {"__name__": "__main__"}
    for block in BLOCK.finditer(text):
        line, body = text.count("\n", 0, block.start("body")), block["body"]
        if block["name"]:
            Path(block["name"]).parent.mkdir(parents=True, exist_ok=True)
            Path(block["name"]).write_text(body, encoding="utf-8")
        elif block["skip"]:
            continue
        elif block["language"] == "python":
            exec(compile("\n" * line + body, page, "exec"), names)
        elif block["language"] == "pycon":
            test = doctest.DocTestParser().get_doctest(body, names, page.name, str(page), line)
            result = doctest.DocTestRunner(optionflags=FLAGS).run(test, clear_globs=False)
            assert not result.failed
            names.update(test.globs)
        elif block["language"] == "console":
            console(body)


if __name__ == "__main__":
    os.environ["PATH"] = os.path.dirname(sys.executable) + os.pathsep + os.environ["PATH"]
    follow(Path(sys.argv[1]))
