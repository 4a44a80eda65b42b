"""The files that go into the site, and where their links lead there."""

import os
import posixpath
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import quote, unquote, urlsplit

from openpmd_gen.load.decoding import read_text
from openpmd_gen.model.problems import GeneratorError

REFERENCE, MANUAL = "generated/docs", "docs"
API = "generated/api"
"""No such folder exists: the pages of the API are made only for the site."""
FRONT_PAGE = f"{MANUAL}/front-page.md"
INDEXES = ("index.md", "README.md")
_ON_SITE = {REFERENCE: "", MANUAL: "manual", API: "api"}
_PACKAGE = re.compile(r"generated/python/\w+")


@dataclass
class Sources:
    """Pages and other files, by their path in the repository."""

    pages: dict[str, str]
    assets: dict[str, bytes]
    repository: Path | None
    """The checkout, if the manual comes from one."""
    unlinked: set[str] = field(default_factory=set)
    """The files outside the site to which links were found."""
    broken: list[str] = field(default_factory=list)

    def relink(self, page: str, address: str) -> str | None:
        """An address in `page` as the site needs it; None if it leads to another kind of file."""
        try:
            parts = urlsplit(address)
        except ValueError:
            self.broken.append(f"{page}: {address} is no address")
            return None
        if parts.scheme or parts.netloc or not parts.path:
            return address
        path = posixpath.join("/", posixpath.dirname(page), unquote(parts.path))
        target = posixpath.normpath(path).lstrip("/")
        target = API if _PACKAGE.fullmatch(target) else target
        for known in (target, *(f"{target}/{index}" for index in INDEXES)):
            if known in self.pages or known in self.assets:
                folder = posixpath.dirname(self.address(page))
                relative = posixpath.relpath(f"/{self.address(known)}", f"/{folder}")
                return quote(relative) + f"#{parts.fragment}" * bool(parts.fragment)
        if self._is_elsewhere(target):
            self.unlinked.add(target)
        else:
            self.broken.append(f"{page}: {address} leads to no file")
        return None

    def _is_elsewhere(self, target: str) -> bool:
        """Whether it is in the repository, but not on the site. An installation cannot tell."""
        if any(target.startswith(f"{folder}/") for folder in _ON_SITE):
            return any(path.startswith(f"{target}/") for path in (*self.pages, *self.assets))
        return self.repository is None or os.path.exists(self.repository / target)

    def staged(self, path: str) -> str:
        """Where Zensical finds a file."""
        if FRONT_PAGE in self.pages and path in (FRONT_PAGE, f"{REFERENCE}/README.md"):
            return "index.md" if path == FRONT_PAGE else "reference.md"
        root = next(root for root in _ON_SITE if path.startswith(f"{root}/"))
        folder, name = posixpath.split(path.removeprefix(f"{root}/"))
        if name == "README.md" and path.replace(name, "index.md") not in self.pages:
            name = "index.md"
        return posixpath.join(_ON_SITE[root], folder, name)

    def address(self, path: str) -> str:
        staged = self.staged(path)
        return f"{staged.removesuffix('.md')}.html" if path in self.pages else staged


def collect(reference: Mapping[str, str], api: Mapping[str, str], manual: Path) -> Sources:
    pages = {f"{REFERENCE}/{k}": text for k, text in reference.items() if k.endswith(".md")}
    pages |= {f"{API}/{k}": text for k, text in api.items()}
    assets = {f"{REFERENCE}/{k}": v.encode() for k, v in reference.items() if not k.endswith(".md")}
    for file in sorted(manual.rglob("*")):
        name = file.relative_to(manual)
        if file.is_dir() or any(part.startswith(".") for part in name.parts):
            continue
        if file.suffix == ".md":
            pages[f"{MANUAL}/{name.as_posix()}"] = read_text(file, str(file))
            continue
        try:
            assets[f"{MANUAL}/{name.as_posix()}"] = file.read_bytes()
        except OSError as error:
            raise GeneratorError(f"cannot read {file}: {error.strerror}") from error
    is_checkout = (manual.parent / "pyproject.toml").is_file()
    return Sources(pages, assets, manual.parent if is_checkout else None)
