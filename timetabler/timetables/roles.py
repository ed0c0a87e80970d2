"""Telling staff and cohorts from the people whom a kind of plan mostly speaks of."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

from timetabler.timetables.reports.sheets import Recipe


@dataclass(frozen=True, kw_only=True)
class Roles:
    usual: str  # such as "student"
    staff: set[str]
    headcounts: Mapping[str, int]  # of the names that stand for a cohort

    def of(self, name: str) -> str:
        if name in self.headcounts:
            return f"Cohort of {self.headcounts[name]:,}"
        return "Staff" if name in self.staff else self.usual.capitalize()

    def count(self, names: Iterable[str]) -> int:
        """Count the usual people among these, with all of each cohort, and without the staff."""
        return sum(self.headcounts.get(name, 1) for name in set(names) - self.staff)

    def added_to(self, recipe: Recipe) -> Recipe:
        """Give a role to each name in the first column, unless all are of the usual one.

        A download keeps that column's heading, by which programs read it.
        """
        if not self.staff and not self.headcounts:
            return recipe
        return replace(
            recipe,
            headings=[*recipe.headings, "Role"],
            rows=lambda: ((*row, self.of(row[0])) for row in recipe.rows()),
            on_page={**recipe.on_page, recipe.headings[0]: "Who"},
        )
