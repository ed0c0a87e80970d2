"""The editor for a roster, where people are picked up and dropped on posts."""

from collections.abc import Collection
from dataclasses import replace

from solver.core.placements import Placement, Timetable
from solver.core.words import counted
from solver.rosters.records import NOBODY, Person, RosterProblem
from solver.search.editing.evaluator import MoveEvaluator
from solver.search.editing.previews import Preview, preview_of
from timetabler.editing.chips import PALETTE, Chip, Contents, Filters
from timetabler.editing.editors import Editor
from timetabler.editing.panels import Panel
from timetabler.kinds.rosters.grid import starred


class RosterEditor(Editor[RosterProblem]):
    """A person from the palette takes a post. One picked up from a post swaps with its holder.

    To the solver, a post is an event and the person who holds it is its slot.
    """

    shows_target_codes = False
    makers_of_way = "posts"
    picked_up = "a person"
    dropped_on = "duty"
    palette_heading = "People"

    def targets_of(self, events: Collection[str]) -> set[str]:
        return {code for code in events if self._is_post(code)}

    def contents(self, filters: Filters, targets: Collection[str]) -> dict[str, Contents]:
        broken = self.draft.broken_events()
        pinned = self.draft.timetable.marked.pinned
        people = {
            person.code: Chip(
                code=person.code, label=starred(person), tooltip=", ".join(person.skills)
            )
            for person in self.problem.slots
            if _is_shown(person, filters)
        }
        contents = {PALETTE: Contents(list(people.values()))}
        for post in self.problem.events:
            chips = []
            if holder := people.get(self.draft.slot_of(post.code)):
                chip = replace(
                    holder, code=post.code, broken=post.code in broken, pinned=post.code in pinned
                )
                chips.append(chip)
            contents[post.code] = Contents(chips, summary=post.skill)
        return {code: contents[code] for code in targets}

    def drop(self, code: str, *, target: str, room: str = "") -> Timetable:
        placements = self.draft.placements
        self.draft.event_index(target)  # refuses an unknown post
        if self._is_post(code):
            return {code: placements[target], target: placements[code]}
        self.draft.slot_index(code)  # refuses an unknown person
        return {target: Placement(code)}

    def describe_move(self, placements: Timetable) -> str:
        steps = []
        for post, placement in placements.items():
            new_holder = self.draft.slot_label(placement.slot)
            old_holder = self.draft.slot_label(self.draft.slot_of(post))
            steps.append(f"{post} to {new_holder}, in place of {old_holder}")
        return f"Gave {'; '.join(steps)}"

    def previews(self, evaluator: MoveEvaluator, code: str) -> dict[str, Preview]:
        draft = self.draft
        previews = {}
        for event, post in enumerate(self.problem.events):
            moves = {
                draft.event_index(moved): draft.slot_index(placement.slot)
                for moved, placement in self.drop(code, target=post.code).items()
            }
            changes_holder = moves[event] != evaluator.board.slots[event]
            if changes_holder and evaluator.pinned.isdisjoint(moves):
                previews[post.code] = preview_of(evaluator, moves)
        return previews

    def panel(self, code: str) -> Panel:
        if self._is_post(code):
            return super().panel(code)
        person = self.problem.slots[self.draft.slot_index(code)]
        posts = [post for post, held in self.draft.placements.items() if held.slot == code]
        context = {
            "person": person,
            "posts": sorted(posts),
            "load": counted(len(posts), "duty"),
            "share": self.problem.shares.get(code),
            "wishes": [wish for wish in self.problem.wishes if wish.person == code],
        }
        return Panel("rosters/person_panel.html", context)

    def _is_post(self, code: str) -> bool:
        return code in self.problem.index


def _is_shown(person: Person, filters: Filters) -> bool:
    if person.code == NOBODY:
        return True
    if filters.group and filters.group not in person.skills:
        return False
    return filters.wanted.matches([person.code, *person.skills])


EDITOR = RosterEditor
