"""How many students sit an exam that has a number on each of several rows."""

from collections.abc import Collection, Mapping, Sequence

from timetabler.tables.table import Note


def are_totals(numbers: Collection[Sequence[int]]) -> bool:
    """Whether each row repeats its exam's total, judging by all the exams of a file."""
    return all(len(set(own)) <= 1 for own in numbers)


def sizes_of(numbers: Mapping[str, Sequence[int]], note: Note) -> dict[str, int]:
    """Return each exam's size, and say how its rows were counted if it has several."""
    repeated = are_totals(numbers.values())
    sizes = {exam: own[0] if repeated else sum(own) for exam, own in numbers.items() if own}
    if example := next((exam for exam, own in numbers.items() if len(own) > 1), None):
        how = "each give its total" if repeated else "are added up"
        note(None, f"the rows of one exam {how}, so {example} has {sizes[example]:,} students.")
    return sizes
