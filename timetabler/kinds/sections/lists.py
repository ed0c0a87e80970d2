"""The page of the conflicts between sections, which shows each as a sentence."""

from functools import partial

from timetabler.kinds.sections.tables.sections import SECTIONS
from timetabler.kinds.sections.tables.students import CONFLICTS
from timetabler.listing import Text
from timetabler.plans.cell_words import titled
from timetabler.plans.descriptions import DataList, PlanColumn
from timetabler.plans.lists import data_list
from timetabler.plans.models import Plan, Record
from timetabler.plans.storage import Storage


def conflict_list(storage: Storage) -> DataList:
    sentence = PlanColumn(
        "Conflict",
        text_in=partial(_sentences, storage),
        order=("cells__section_a", "cells__section_b"),
        wraps=True,
        edits=("section_a", "section_b"),
    )
    return data_list(
        storage,
        CONFLICTS,
        columns=[sentence],
        replacing={"section_a", "section_b"},
        searches_words=True,
    )


def _sentences(storage: Storage, plan: Plan) -> Text:
    sections = storage.query(plan, SECTIONS).values_list("cells", flat=True)
    names = {row["section"]: titled(row["section"], row.get("title", "")) for row in sections}

    def sentence(record: Record) -> str:
        first, second = record.cells["section_a"], record.cells["section_b"]
        return f"{names.get(first, first)} and {names.get(second, second)} should not overlap"

    return sentence
