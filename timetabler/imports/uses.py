"""Whether an upload adds to a table or replaces it: the likely answer, and what each would do."""

from dataclasses import dataclass

from timetabler.wording import count

NEARLY_AS_LARGE = 0.8


@dataclass(frozen=True)
class Overlap:
    """How the rows of an upload meet those that a table has."""

    held: int
    uploaded: int
    shared: int
    same_subjects: bool = False  # of enrolments: they are for most of the plan's exams or classes

    @property
    def new(self) -> int:
        return self.uploaded - self.shared

    @property
    def missing(self) -> int:
        return self.held - self.shared

    @property
    def likely_adds(self) -> bool:
        """Whether the upload looks like a few more rows, and not like the whole table again."""
        if not self.uploaded or not self.held:  # headings alone can only mean to empty it
            return False
        repeats_most = 2 * self.shared > self.held
        another_intake = self.same_subjects and self.uploaded >= NEARLY_AS_LARGE * self.held
        return not (repeats_most or another_intake)


@dataclass(frozen=True)
class Use:
    """The choice for one table. `fate` is what replacing does to the rows that the upload lacks."""

    table: str
    overlap: Overlap
    adds: bool
    guessed: bool
    fate: str
    of_enrolments: bool = False

    @property
    def adding(self) -> str:
        held, new = count(self.overlap.held, self.table), self.overlap.new
        updated = (
            f", updates any of the {self.overlap.shared:,} in the upload that differ,"
            if self.updates
            else ""
        )
        return f"Keeps the {held} in the plan{updated} and adds {f'{new:,}' if new else 'none'}."

    @property
    def updates(self) -> bool:
        """Whether uploaded rows are laid over held ones. An enrolment has nothing to update."""
        return bool(self.overlap.shared) and not self.of_enrolments

    @property
    def replacing(self) -> str:
        overlap = self.overlap
        if not overlap.missing:
            return "The upload has every one that the plan has, so none is lost."
        held = count(overlap.held, self.table)
        if overlap.missing == overlap.held > 1:
            return f"The upload has none of the {held} in the plan, so all {self.fate}."
        return (
            f"Of the {held} in the plan, the upload lacks {overlap.missing:,}, which {self.fate}."
        )

    @property
    def reason(self) -> str:
        """Why the choice was made for the user."""
        overlap = self.overlap
        if not overlap.uploaded:
            return "the upload has headings and no rows"
        if self.adds:
            return "the upload does not look like a full list"
        return "the upload looks like a full list"


def covers_most(held: set[str], uploaded: set[str]) -> bool:
    return 2 * len(held & uploaded) > len(held)
