"""What an upload of a student system's list of sections offers to do besides."""

from collections.abc import Collection

from solver.core.words import counted
from timetabler.imports.staging import Staging
from timetabler.kinds.sections import freeing
from timetabler.kinds.teaching import tables as teaching
from timetabler.tables.table import Tables, Values


class SectionStaging(Staging):
    def completed(self, after: Tables) -> Tables:
        listed = {
            row.values["section"] for file in self.preview.used for row in file.reading.placements
        }
        if not listed:
            return after
        sections = self._freed(
            after["sections"],
            listed,
            column="patterns",
            widen=freeing.like_times(after["patterns"]),
            label="Let its sections move to other times.",
            about="Each may have any of the plan's patterns with as many meetings of its length.",
        )
        sections = self._freed(
            sections,
            listed,
            column="rooms",
            widen=freeing.like_rooms(after["rooms"], sections),
            label="Let its sections move to other rooms.",
            about="Each may have any room that is large enough or, with no sizes, in its building.",
        )
        return after | {"sections": sections, "terms": after["terms"] or self._term(sections)}

    def _freed(
        self,
        sections: list[Values],
        listed: Collection[str],
        *,
        column: str,
        widen: freeing.Widen,
        label: str,
        about: str,
    ) -> list[Values]:
        """Offer to widen one column of the listed sections, and return the sections as chosen."""
        wider = {}
        for row in sections:
            is_movable = row["section"] in listed and not row["merged_into"]
            if is_movable and (codes := widen(row)) != row[column]:
                wider[row["section"]] = codes
        noun = column.removesuffix("s")
        items = [f"{code}: {counted(len(codes), noun)}" for code, codes in wider.items()]
        if wider and self.offer(column, label=label, about=about, items=items, usual=False):
            return [row | {column: wider.get(row["section"], row[column])} for row in sections]
        return sections

    def _term(self, sections: list[Values]) -> list[Values]:
        """Return a term for a plan with none, since a timetable needs one."""
        dates = [row[end] for row in sections for end in ("first", "last") if row[end]]
        if dates and 0 < (max(dates) - min(dates)).days <= teaching.LONGEST_TERM:
            return [{"first": min(dates), "last": max(dates)}]
        term = teaching.coming_term()
        taken = self.offer(
            "term",
            label="Assume a term, and keep the file's times as a timetable.",
            about="The file gives no term. You can correct its dates under Terms.",
            items=[f"{each.first} to {each.last}" for each in term],
            usual=False,
        )
        return teaching.term_rows(term) if taken else []


STAGING = SectionStaging
