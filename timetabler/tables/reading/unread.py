"""Name the columns and sheets of a file that are not read, in one line."""

from timetabler.tables import cells
from timetabler.tables.reading.frame import Frame
from timetabler.tables.reading.result import Problem, Reading

_LONGEST_NAME = 60


def unread_columns(frame: Frame) -> list[str]:
    """Return the columns that no field uses, but for those with neither a heading nor a cell."""
    choices = frame.reading.choices
    used = {at for columns in choices.columns.values() for at in columns}
    if choices.shape == "matrix":
        used.update(choices.matrix or ())
    if contacts := frame.reading.contacts:
        used.update(at for columns in contacts.kept.values() for at in columns)
    spare = [at for at in range(frame.width) if at not in used]
    empty = {at for at in spare if not frame.headings[at] and not frame.columns[at]}
    for line, row in frame.source.lines():  # their first cell may come after the sample
        if not empty:
            break
        if line > frame.last_sampled_line:
            empty -= {at for at in empty if at < len(row) and row[at].strip()}
    return [frame.reading.headings[at] for at in spare if at not in empty]


def warn_of_unread(reading: Reading) -> None:
    """This warning is kept however many others there are."""
    parts = []
    for noun, names in (("column", reading.unread_columns), ("sheet", reading.unread_sheets)):
        shown = [cells.text(name[:_LONGEST_NAME]) for name in names]
        if len(shown) == 1:
            parts.append(f"the {noun} {shown[0]}")
        elif shown:
            parts.append(f"the {noun}s {', '.join(shown[:-1])} and {shown[-1]}")
    if not parts:
        return
    verb = "is" if len(reading.unread_columns) + len(reading.unread_sheets) == 1 else "are"
    reading.warnings.append(Problem(None, f"{', and '.join(parts)} {verb} not read."))
    reading.warning_count += 1
