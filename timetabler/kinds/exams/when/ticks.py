"""A choice of periods as a form shows it: ticks and dates, with words for what those cannot say."""

from collections import defaultdict
from contextlib import suppress
from dataclasses import dataclass

from timetabler.kinds.exams.when.reading import read
from timetabler.kinds.exams.when.terms import (
    ANY_TIME,
    WEEKDAYS,
    Choice,
    Counted,
    Dates,
    Stretch,
    Times,
)
from timetabler.kinds.exams.when.writing import as_cell
from timetabler.tables import typed
from timetabler.tables.times import PARTS

EVERY_DAY, ALL_DAY = "Every day", "all day"
DAYS = (EVERY_DAY, *WEEKDAYS)
PARTS_OF_DAYS = (ALL_DAY, *PARTS)
MOST_WEEKS = 8
WEEKS = {
    "first week": Counted("week", 1, 1),
    **{f"week {number}": Counted("week", number, number) for number in range(2, MOST_WEEKS + 1)},
    "last week": Counted("week", 1, 1, from_end=True),
}


def box_name(day: str, part: str) -> str:
    return f"{day} {part}"


@dataclass(frozen=True)
class Ticks:
    """The weeks and dates narrow the boxes of the grid. The `words` add to that, or leave out."""

    weeks: frozenset[str] = frozenset()  # keys of WEEKS
    boxes: frozenset[str] = frozenset()  # each a `box_name`
    first_day: str = ""
    last_day: str = ""
    words: str = ""

    @classmethod
    def of(cls, text: str) -> "Ticks":
        """Return the ticks that say exactly this text, or else the text as words."""
        with suppress(ValueError):
            choice = read(text)
            ticks = _ticks_of(choice)
            if ticks.text() == text:
                return ticks
        return cls(words=text)

    def text(self) -> str:
        """Return all that is ticked and typed as a cell, or raise ValueError with the remedy."""
        ticked = self._ticked()
        if not self.words.strip():
            return as_cell(Choice(ticked)) if ticked else ""
        said = read(self.words)
        if ticked and said.wanted == (ANY_TIME,) and said.left_out:
            return as_cell(Choice(ticked, said.left_out))
        return as_cell(Choice(tuple(dict.fromkeys(ticked + said.wanted)), said.left_out))

    def _ticked(self) -> tuple[Times, ...]:
        stretches = self._stretches()
        found = []
        if every_day := self._parts_on(EVERY_DAY):
            found.append(Times(stretches, parts=_unless_all(every_day)))
        weekdays_by_parts = defaultdict(set)
        for weekday, day in enumerate(WEEKDAYS):
            if parts := self._parts_on(day):
                weekdays_by_parts[parts].add(weekday)
        for parts, weekdays in weekdays_by_parts.items():
            found.append(Times(stretches, frozenset(weekdays), _unless_all(parts)))
        if stretches and not found:
            return (Times(stretches),)
        return tuple(found)

    def _parts_on(self, day: str) -> frozenset[int]:
        if box_name(day, ALL_DAY) in self.boxes:
            return frozenset(range(len(PARTS)))
        return frozenset(at for at, part in enumerate(PARTS) if box_name(day, part) in self.boxes)

    def _stretches(self) -> tuple[Stretch, ...]:
        stretches: list[Stretch] = [week for name, week in WEEKS.items() if name in self.weeks]
        if self.first_day or self.last_day:
            first = typed.day(self.first_day or self.last_day)
            last = typed.day(self.last_day or self.first_day)
            if last < first:
                raise ValueError("the last day cannot be before the first")
            stretches.append(Dates(first, last))
        return tuple(stretches)


def _unless_all(parts: frozenset[int]) -> frozenset[int]:
    return frozenset() if len(parts) == len(PARTS) else parts


def _ticks_of(choice: Choice) -> Ticks:
    """Return the nearest ticks, which may say less than the choice does."""
    stretches = choice.wanted[0].stretches
    dates = next((each for each in stretches if isinstance(each, Dates)), Dates(None, None))
    boxes: set[str] = set()
    for times in choice.wanted:
        if times.weekdays or times.parts:
            days = [WEEKDAYS[weekday] for weekday in times.weekdays] or [EVERY_DAY]
            parts = [PARTS[part] for part in times.parts] or [ALL_DAY]
            boxes.update(box_name(day, part) for day in days for part in parts)
    return Ticks(
        weeks=frozenset(name for name, week in WEEKS.items() if week in stretches),
        boxes=frozenset(boxes),
        first_day=str(dates.first or ""),
        last_day="" if dates.last == dates.first else str(dates.last or ""),
        words=as_cell(Choice(left_out=choice.left_out)) if choice.left_out else "",
    )
