"""Warnings of names that match nothing elsewhere in a plan, where that is no error."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass

from timetabler.tables.codes import Codes, slip_keys
from timetabler.tables.table import Table, Tables

MOST_NAMED = 8

Names = Callable[[Tables], Iterable[str]]


@dataclass(frozen=True, kw_only=True)
class Match:
    """Each of the `names` is expected `among` some others."""

    names: Names
    among: Names
    warning: str  # with {} for the names that are not
    if_any: Names | None = None  # nothing is said until there are some of these
    suggests: bool = True  # whether a name that is not among them may be a slip for one that is

    def strays(self, tables: Tables) -> list[str]:
        names = dict.fromkeys(self.names(tables))
        if not names or (self.if_any and not any(self.if_any(tables))):
            return []
        known = set(self.among(tables))
        return [name for name in names if name not in known]


def named_in(table: Table, column_name: str) -> Names:
    """Return the function that gives the codes in one column."""
    column = next(each for each in table.columns if each.name == column_name)

    def names(tables: Tables) -> Iterator[str]:
        for row in tables.get(table.name, ()):
            yield from column.codes(row)

    return names


def respelt(names: Names, plural: str) -> Match:
    """Return the match that finds names which differ only in case, spacing or punctuation.

    It also finds a name that is used once, and is a slip of the keys away from another.
    """

    def usual_spellings(tables: Tables) -> Iterator[str]:
        uses = Counter(names(tables))
        taken: set[str] = set()
        for name in sorted(Codes(uses).first_spellings(), key=lambda name: -uses[name]):
            keys = slip_keys(name)
            if uses[name] > 1 or taken.isdisjoint(keys):
                taken |= keys
                yield name

    warning = f"These {plural} count apart from others that are spelt almost the same: {{}}."
    return Match(names=names, among=usual_spellings, warning=warning)


def unmatched(matches: Sequence[Match], tables: Tables, before: Tables | None = None) -> list[str]:
    """Return a sentence for each match that fails, without the names that failed it `before`."""
    warnings = []
    for match in matches:
        strays = match.strays(tables)
        if strays and before is not None:
            old = set(match.strays(before))
            strays = [name for name in strays if name not in old]
        if strays:
            known = Codes(match.among(tables) if match.suggests else ())
            warnings.append(match.warning.format(with_nearest(strays, known)))
    return warnings


def with_nearest(strays: Sequence[str], known: Codes) -> str:
    """Name the first few strays, each with any known name that it may be a slip for."""
    shown = []
    for name in strays[:MOST_NAMED]:
        nearest = known.nearest(name)
        shown.append(f"“{name}” (did you mean “{nearest}”?)" if nearest else f"“{name}”")
    more = len(strays) - len(shown)
    return ", ".join(shown) + (f" and {more:,} more" if more else "")
