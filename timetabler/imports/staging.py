"""Work out what a plan will hold after an upload, without writing anything."""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from functools import cache

from solver.core.errors import ProblemError
from solver.core.problem import Problem
from timetabler import registry
from timetabler.imports import drafts
from timetabler.imports.changes import Preview, Uploaded, compare, keyed, overlay
from timetabler.imports.contacts.staging import StagedContacts, stage_contacts
from timetabler.imports.drafts import Draft, UploadedTimetable
from timetabler.imports.offers import Offer
from timetabler.imports.progress import Report
from timetabler.imports.sources import ReadFile
from timetabler.imports.uses import Overlap, Use, covers_most
from timetabler.plans.kinds import kind_of
from timetabler.plans.models import Plan
from timetabler.tables import edits, limits, linking, matching
from timetabler.tables.codes import Codes
from timetabler.tables.table import Row, Table, Tables, Values
from timetabler.wording import some_of

NO_DATA = "A timetable is read against the plan's data."


@dataclass
class Staged:
    """The tables that an upload changes. All the slow work is done, so storing them is quick."""

    tables: Tables
    drafts: list[Draft] = field(default_factory=list, kw_only=True)
    contacts: StagedContacts = field(default_factory=StagedContacts, kw_only=True)

    def store(self, plan: Plan, report: Report) -> None:
        report(0, "Storing")
        kind_of(plan).storage.store(plan, self.tables)


class Staging:
    """The steps from read files to new tables. A kind may add to them, in its `staging.py`."""

    def __init__(
        self, plan: Plan, preview: Preview, timetables: Sequence[UploadedTimetable]
    ) -> None:
        self.plan, self.preview, self.timetables = plan, preview, timetables
        storage = kind_of(plan).storage
        self.schema, self.held = storage.schema, storage.load(plan)
        self.files: dict[str, list[ReadFile]] = defaultdict(list)
        self._adds: dict[str, bool] = {}
        for file in preview.used:
            self.files[str(file.reading.table)].append(file)
        self.uploaded = {
            name: self._rows(table)
            for name, table in self.schema.row_tables.items()
            if name in self.files
        }
        for file in preview.used:
            for name, implied in file.reading.implied.items():
                uploaded = self.uploaded.setdefault(name, [])
                rows = self.schema.tables[name].missing((each.row for each in uploaded), implied)
                uploaded += [Uploaded(row, columns=frozenset()) for row in rows]

    def stage(self) -> Staged:
        """Note on the preview what its files would change, or raise ProblemError."""
        for name in self.uploaded:
            self.adds_to(name)  # first, so that the choices are offered even after a refusal
        known = cache(lambda target: Codes(self.codes(target)))
        for name, rows in self.uploaded.items():
            for each in rows:
                each.row = linking.link_row(self.schema.tables[name], each.row, known)
        after = self.new_tables()
        self.preview.warnings += linking.guesses(self.schema, after)
        after = self.completed(self._settle_references(linking.settle_lists(self.schema, after)))
        self.preview.warnings += matching.unmatched(self.schema.matches, self.with_bulk(after))
        changed = edits.changed_tables(self.held, after)
        for name, table in self.schema.row_tables.items():
            if name in changed or self.is_concerned(name):
                self._check(table, after[name])
                self.preview.changes.append(compare(table, self.held[name], after[name]))
                if table.note and (note := table.note(after[name])):
                    self.preview.notes.append(note)
        self.preview.questions = list(self.schema.open_questions(after))
        staged = self.staged(changed)
        staged.contacts = stage_contacts(self.plan, self.preview, lambda: self.people(after))
        if self.makes_drafts():
            staged.drafts = self._previewed_drafts(after)
        staged.drafts = self._drafts_in_tables(after, is_changed=bool(changed)) + staged.drafts
        return staged

    def completed(self, after: Tables) -> Tables:
        """Return the tables with what the kind can add, so that the uploaded timetables fit."""
        return after

    def offer(self, name: str, *, label: str, about: str, items: list[str], usual: bool) -> bool:
        """Show an offer, and say whether it is taken. It is `usual` until the user chooses."""
        taken = self.preview.with_placements[0].source.offers.get(name, usual)
        self.preview.offers[name] = Offer(
            name=name, label=label, about=about, items=items, taken=taken
        )
        return taken

    def problem(self, after: Tables) -> Problem:
        """Return the problem that the plan will hold, or raise ProblemError."""
        problem = self.schema.problem(after)
        self.schema.require(after, self.schema.also_needed_in_plans)
        return problem

    def makes_drafts(self) -> bool:
        return bool(self.timetables) and not self.preview.unsettled

    def new_drafts(self, problem: Problem) -> list[Draft]:
        """Return a draft for each timetable that can be read against the problem."""
        kind = kind_of(self.plan)
        return [draft for each in self.timetables if (draft := drafts.read(kind, problem, each))]

    def adds_to(self, name: str) -> bool:
        """Whether the table keeps the rows that it has."""
        if name not in self.uploaded or name not in self.files:
            return True
        if name not in self._adds:
            self._adds[name] = self.choose_use(name, self._overlap(name))
        return self._adds[name]

    def choose_use(self, name: str, overlap: Overlap) -> bool:
        """Say whether the upload adds to the table, and offer the choice if the table has rows."""
        said = [file.source.adds for file in self.files[name] if file.source.adds is not None]
        adds = said[0] if said else overlap.likely_adds
        if overlap.held:
            self.preview.uses[name] = Use(
                name,
                overlap,
                adds=adds,
                guessed=not said,
                fate=self.fate(name),
                of_enrolments=self.schema.tables[name].holds_enrolments,
            )
        return adds

    def replaceable(self, name: str) -> list[Values]:
        """Return the rows that replacing the table could lose."""
        if name != "settings":
            return self.held[name]
        usual = self.schema.defaults_in(self.held)
        return [row for row in self.held[name] if row["value"] != usual.get(row["setting"])]

    def fate(self, name: str) -> str:
        """Say what replacing the table does to the rows that the upload lacks."""
        return "will be reset" if name == "settings" else "will be removed"

    def is_concerned(self, name: str) -> bool:
        """Whether the preview lists the table even if nothing in it changes."""
        return name in self.uploaded

    def codes(self, target: str) -> list[str]:
        """Return the codes of `target` that the uploaded rows may name."""
        if target not in self.schema.tables:
            return self.schema.codes(self.new_tables(), target)
        rows = [each.row.values for each in self.uploaded.get(target, ())]
        if self.adds_to(target):
            rows += self.held[target]
        return self.schema.tables[target].codes_of(rows)

    def people(self, after: Tables) -> set[str]:
        """Return the codes of the people that the plan will have."""
        return self.schema.people_in(after)

    def new_tables(self) -> Tables:
        """Return every table, with the uploaded rows laid over those that the plan holds."""
        after = dict(self.held)
        for name, rows in self.uploaded.items():
            table = self.schema.tables[name]
            held = keyed(table, self.held[name])
            after[name] = list(overlay(table, held, rows, adds=self.adds_to(name)).values())
        return after

    def with_bulk(self, tables: Tables) -> Tables:
        """Return the tables with whatever their names must match that `Tables` does not hold."""
        return tables

    def staged(self, changed: Tables) -> Staged:
        return Staged(changed)

    def _previewed_drafts(self, after: Tables) -> list[Draft]:
        try:
            problem = self.problem(after)
        except ProblemError as error:
            raise ProblemError(f"{NO_DATA} {error}") from None
        found = self.new_drafts(problem)
        self.preview.drafts = [drafts.in_words(kind_of(self.plan), problem, each) for each in found]
        return found

    def _drafts_in_tables(self, after: Tables, *, is_changed: bool) -> list[Draft]:
        """Return the timetables that tables' files give as well. The data does not wait on them."""
        readings = [file.reading for file in self.preview.used if file.reading.placements]
        if not is_changed:  # the same file again need not make the same draft again
            names = set(self.plan.timetables.filter(uploaded=True).values_list("name", flat=True))
            readings = [each for each in readings if drafts.name_for(each) not in names]
        if not readings or self.preview.unsettled:
            return []
        kind = kind_of(self.plan)
        try:
            problem = self.problem(after)
            found = [drafts.beside_rows(kind, problem, reading) for reading in readings]
        except ProblemError as error:
            self.preview.notes.append(f"The file's own times cannot become a timetable. {error}")
            return []
        self.preview.drafts[:0] = [drafts.in_words(kind, problem, each) for each in found]
        return found

    def _rows(self, table: Table) -> list[Uploaded]:
        rows = []
        for file in self.files[table.name]:
            mapped = [name for name, columns in file.reading.choices.columns.items() if columns]
            columns = frozenset([*table.required, *table.filled_in(mapped)])
            own = self.schema.own_rows(table.name, file.reading.rows)
            rows += [Uploaded(row, columns) for row in own]
        return rows

    def _overlap(self, name: str) -> Overlap:
        table = self.schema.tables[name]
        held = self.replaceable(name)
        # Spelt as the plan spells them, so that a row is recognised whatever its case or spacing.
        known = linking.known_codes(self.schema, self.held)
        uploaded = [linking.respell(table, each.row.values, known) for each in self.uploaded[name]]
        held_keys, uploaded_keys = keyed(table, held).keys(), keyed(table, uploaded).keys()
        same_subjects = False
        if table.holds_enrolments:
            taken = table.columns[1].name
            same_subjects = covers_most(
                {row[taken] for row in held}, {row[taken] for row in uploaded}
            )
        return Overlap(
            held=len(held_keys),
            uploaded=len(uploaded_keys),
            shared=len(held_keys & uploaded_keys),
            same_subjects=same_subjects,
        )

    def _settle_references(self, after: Tables) -> Tables:
        """Keep true what the plan's own rows name, or refuse to remove what they need."""
        known = linking.known_codes(self.schema, after)
        settled = {}
        for name, table in self.schema.row_tables.items():
            respelt = (linking.respell(table, row, known) for row in after[name])
            settled[name] = self._trimmed(table, linking.without_repeats(table, respelt), known)
        references = list(linking.references(self.schema, settled))
        new_codes = {each.target: known(each.target) for each in references}
        linking.refuse_losses(self.schema, self.held, references, new_codes)
        return settled

    def _trimmed(self, table: Table, rows: list[Values], known: linking.Known) -> list[Values]:
        """Take what has gone out of the lists that allow it. A row may go with its last code."""
        for column in table.columns:
            if not column.shortened_by_uploads:
                continue
            target, kept, touched = str(column.refers), [], []
            for row in rows:
                left = tuple(code for code in column.codes(row) if code in known(target))
                shortened = column.with_codes(row, left)
                if left != column.codes(row):
                    touched.append(table.name_of(row))
                    if table.survives and not table.survives(row, shortened):
                        continue
                if left or not column.required:
                    kept.append(shortened)
            if touched:
                effect = f"{target.capitalize()} that are removed also leave {some_of(touched, 3)}."
                self.preview.effects.append(effect)
            rows = kept
        return rows

    def _check(self, table: Table, rows: list[Values]) -> None:
        if len(rows) > table.most:
            raise ProblemError(f"With these files, {limits.too_many(table.name, table.most)}")
        if not table.check:
            return
        places: dict[Hashable, Row] = {
            table.key_of(each.row.values): each.row for each in self.uploaded.get(table.name, ())
        }
        in_plan = Row(0, {}, f"the plan's {table.name}")
        located = []
        for values in rows:
            place = places.get(table.key_of(values), in_plan)
            located.append(Row(place.line, values, place.file))
        table.check(located)


def stage(plan: Plan, preview: Preview, timetables: Sequence[UploadedTimetable] = ()) -> Staged:
    own = registry.optional_part_of(plan.kind, "staging:STAGING", type)
    return (own or Staging)(plan, preview, timetables).stage()
