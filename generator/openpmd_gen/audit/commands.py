"""The three things that `openpmd-gen audit` does, each from files to lines of output."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from openpmd_gen.audit.choice import schema_for, standard_for, under_standard
from openpmd_gen.audit.edition_report import edition_report
from openpmd_gen.audit.editions import changes
from openpmd_gen.audit.entries import read_entries
from openpmd_gen.audit.findings import Audit, audit
from openpmd_gen.audit.first_schema import first_schema
from openpmd_gen.audit.placement import Placed
from openpmd_gen.audit.report import report
from openpmd_gen.audit.stubs import stubs
from openpmd_gen.audit.text import Text
from openpmd_gen.audit.trial import tried_stubs
from openpmd_gen.model import BASE, Model, Schema
from openpmd_gen.model.problems import GeneratorError
from openpmd_gen.resolve import load_model
from openpmd_gen.resolve.selection import select


@dataclass(frozen=True)
class Auditing:
    """The options that choose the schema."""

    paths: Sequence[Path]
    proposals: Sequence[str]
    against: str | None
    standard: str | None

    def differences(self, path: Path, *, verbose: bool) -> tuple[list[str], bool]:
        text = read_entries(path)
        if not any(entry.is_defined for entry in text.entries):
            raise GeneratorError(
                f"{path}: found no entry to compare. An entry is a list item with a name in "
                'backticks, and a list below it with items such as "type: *(string)*". '
                "--new and --since also work on a text that has only prose."
            )
        if (schema := self._schema(text)) is None:
            raise GeneratorError(
                f"no schema fits {path}. Name one with --against, add one with --schema or "
                "--proposal, or ask for a first one with --new."
            )
        result = audit(text, schema)
        lines = report(result, self._stubs(result, result.new), verbose=verbose)
        return list(lines), bool(result.differences)

    def editions(self, old_path: Path, new_path: Path) -> tuple[list[str], bool]:
        """Without a schema that fits, the places are those of the base standard."""
        before, after = read_entries(old_path), read_entries(new_path)
        schema = self._schema(before) or self._schema(after)
        schema = schema or select(self._model, standard_for(after, self._model, self.standard))
        old, new = audit(before, schema), audit(after, schema)
        found = changes(old, new)
        added = {change.subject for change in found if change.kind == "added"}
        wanted = [item for item in new.new if item.label in added]
        return list(edition_report(found, old, new, self._stubs(new, wanted))), bool(found)

    def first_schema(self, path: Path) -> list[str]:
        text = read_entries(path)
        if self.against and select(self._model, self.against).name != BASE:
            raise GeneratorError("with --new, --against can only name a version of the standard")
        standard = standard_for(text, self._model, self.standard or self.against)
        return list(first_schema(text, self._model, standard, self._load))

    @cached_property
    def _model(self) -> Model:
        return load_model(self.paths, proposals=self.proposals)

    def _load(self, extra: Path) -> Model:
        return load_model([*self.paths, extra], proposals=self.proposals)

    def _schema(self, text: Text) -> Schema | None:
        model = self._model
        schema = select(model, self.against) if self.against else schema_for(text, model)
        return schema and under_standard(schema, text, model, self.standard)

    def _stubs(self, result: Audit, new: Sequence[Placed]) -> list[str]:
        return tried_stubs(stubs(result, new), result.schema, self._load)
