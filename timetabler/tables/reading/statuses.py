"""Which values of a status, role or term column make a row count."""

from collections import Counter
from collections.abc import Iterable, Sequence

from timetabler.tables import cells
from timetabler.tables.reading import headings
from timetabler.tables.reading.choices import Choices
from timetabler.tables.reading.result import Cell, Option, Reading, Value, parts_of
from timetabler.tables.table import TableError

_MOST_VALUES = 500
_MOST_ASKED = 30
# The usual codes of Banner, PeopleSoft, Canvas and OneRoster, and plain words. Auditors and
# those who are invited or have completed are missing on purpose: institutions differ on them.
_COUNTED = {
    "status": "re rw e enrl enrolled enroled registered webregistered active current confirmed "
    "yes y true 1",
    "role": "student studentenrollment learner",
}
_LEFT_OUT = {
    "status": "dd dw dc wl wc ww wd d w drop dropped dropdelete webdrop dropcourse withdrawn "
    "withdrew withdraw waiting waitlist waitlisted waitinglist deleted tobedeleted inactive "
    "cancelled canceled rejected unenrolled notenrolled no n false 0",
    "role": "teacher ta designer observer teacherenrollment taenrollment designerenrollment "
    "observerenrollment studentviewenrollment administrator aide guardian parent proctor "
    "relative instructor lecturer faculty staff tutor editingteacher teachingassistant",
}
_USUAL = {
    name: dict.fromkeys(_COUNTED[name].split(), True)
    | dict.fromkeys(_LEFT_OUT[name].split(), False)
    for name in _COUNTED
}


def _word(value: str) -> str:
    return "".join(headings.words(value))


def speaks_of(name: str, column: Iterable[str]) -> bool:
    """Whether a column holds a usual status or role, other than a letter or a yes or no."""
    words = {_word(each) for each in set(column)} - cells.YES - cells.NO
    return any(len(word) > 1 and word in _USUAL[name] for word in words)


def excludes(name: str, column: Iterable[str]) -> bool:
    """Whether the values alone show a column to be a status or role that leaves some rows out."""
    distinct = set(column)
    if len(distinct) > 12:
        return False
    words = {_word(each) for each in distinct} - cells.YES - cells.NO
    usual = {word: _USUAL[name][word] for word in words if word in _USUAL[name]}
    if name == "status" and any(len(word) > 5 and not counts for word, counts in usual.items()):
        return True  # spelt out, as "dropped" is
    has_both_sorts = len(set(usual.values())) == 2
    return has_both_sorts and 2 * len(usual) > len(words)


def counted_values(reading: Reading, name: str, column: Sequence[Cell]) -> set[Cell]:
    """Return the cells that count, and ask about any that are not usual."""
    titles = [reading.headings[at] for at in reading.choices.columns[name]]
    tally = Counter(column)
    parts = {
        cell: [cells.plain(cells.printable(part)) for part in parts_of(cell)] for cell in tally
    }
    shown = {cell: " / ".join(each) for cell, each in parts.items()}
    rows: Counter[str] = Counter()
    for cell, count in tally.items():
        rows[shown[cell]] += count
    if len(rows) > _MOST_VALUES:
        cause = f"the column {titles[0]} has too many different values to be the {name}."
        raise TableError(reading.name, None, cause)

    in_use = [at for at in range(len(titles)) if any(each[at] for each in parts.values())]
    decided: dict[str, bool | None] = {}
    for cell, each in parts.items():
        decided[shown[cell]] = _together([_usual(name, titles[at], each[at]) for at in in_use])
    if name == "status" and "" in decided and _blank_is_usual(reading, decided):
        decided[""] = True
    if name == "term" and len(rows) == 1:
        decided = dict.fromkeys(rows, True)
    given = reading.choices.counted.get(name, {})
    decided |= {text: counts for text, counts in given.items() if text in rows}

    reading.values[name] = [Value(text, count, decided[text]) for text, count in rows.most_common()]
    reading.chose(counted={name: {text: yes for text, yes in decided.items() if yes is not None}})
    _ask(reading, name)
    for value in reading.values[name]:
        if value.counted is False and value.text not in given:
            reading.warn(None, f"the {name} {value.text!r} does not count ({_rows(value)}).")
    return {cell for cell in tally if decided[shown[cell]]}


def _blank_is_usual(reading: Reading, decided: dict[str, bool | None]) -> bool:
    """A blank status counts in OneRoster, and where a status is only given to leave a row out."""
    if "sourcedid" in map(_word, reading.headings):
        return True
    return all(counts is False for text, counts in decided.items() if text)


def _together(verdicts: list[bool | None]) -> bool | None:
    """Any column can leave a row out, and it counts only if all say so."""
    if False in verdicts:
        return False
    if None in verdicts:
        return None
    return True


def _usual(name: str, heading: str, value: str) -> bool | None:
    if "dropped" in headings.meanings(heading):
        return value.lower() in cells.NO | cells.NOTHING
    return _USUAL.get(name, {}).get(_word(value))


def _rows(value: Value) -> str:
    return "1 row" if value.rows == 1 else f"{value.rows:,} rows"


def _ask(reading: Reading, name: str) -> None:
    def option(label: str, counted: dict[str, bool]) -> Option:
        return Option(label, Choices(counted={name: counted}))

    undecided = [value for value in reading.values[name] if value.counted is None][:_MOST_ASKED]
    if name == "term" and len(undecided) > 1:
        terms = [value.text for value in reading.values[name] if value.counted is None]
        options = []
        for value in undecided:
            only_this = {term: term == value.text for term in terms}
            options.append(option(f"{value.text} ({_rows(value)})", only_this))
        options.append(option("All of them", dict.fromkeys(terms, True)))
        text = f"the file holds several terms: {', '.join(terms)[:200]}. Which is to be timetabled?"
        reading.ask("counted", text, *options)
        return
    for value in undecided:
        what = f"the {name} {value.text!r}" if value.text else f"a blank {name}"
        reading.ask(
            "counted",
            f"{what} is on {_rows(value)}, and is not a usual code. Are these enrolled?",
            option("They are enrolled", {value.text: True}),
            option("Leave them out", {value.text: False}),
        )
