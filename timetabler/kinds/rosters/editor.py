"""The editor for a roster, where people are picked up and dropped on posts."""

from collections.abc import Sequence
from functools import cached_property

from solver.core.errors import ProblemError
from solver.core.placements import Placement, Timetable
from solver.core.words import counted
from solver.rosters.records import NOBODY, Person, RosterProblem
from solver.search.editing.evaluator import MoveEvaluator
from solver.search.editing.previews import Preview, preview_of
from timetabler.editing.editors import Editor
from timetabler.editing.panels import Panel
from timetabler.editing.rows import Filters, Row
from timetabler.kinds.rosters.grid import starred
from timetabler.timetables.frames import Card, Target


class RosterEditor(Editor[RosterProblem]):
    """A person from the palette takes a post. One picked up from a post swaps with its holder.

    To the solver, a post is an event and the person who holds it is its slot.
    """

    makers_of_way = "posts"
    moves_together = False
    moves_heading = "Who could take it"
    move_verb = "Give"
    prompt = "Pick up a person to swap them with another, or one from below to give them a duty."
    palette_heading = "People"

    @cached_property
    def _tiles(self) -> dict[str, str]:
        """The code of each post's tile."""
        return {post: code for code, tile in self.layout.targets.items() for post in tile.events}

    def can_pick_up(self, code: str) -> bool:
        return self._is_post(code) or code in self.problem.slot_index

    def tile_of(self, code: str) -> str:
        return self._tiles.get(code, "")

    def tile_at(self, to: str) -> str:
        return self._tiles[to]

    def name(self, code: str) -> str:
        post = self.problem.events[self.problem.index[code]]
        what = " ".join(filter(None, [self.problem.duties[post.duty].name, post.skill]))
        return f"the {what} post on {self.when(code)}" if what else self.when(code)

    def row(self, code: str, *, broken: bool = False) -> Row:
        if not self._is_post(code):
            person = self._person(code)
            detail = ", ".join(person.skills)
            return Row(code=code, title=starred(person), detail=detail, can_tick=False)
        post = self.problem.events[self.problem.index[code]]
        duty = self.problem.duties[post.duty]
        return Row(
            code=code,
            title=starred(self._holder(code)),
            detail=" · ".join(filter(None, [duty.name, post.skill, duty.holiday])),
            group=post.skill or duty.name,
            broken=broken,
            pinned=code in self.pinned,
            is_target=True,
        )

    def palette(self) -> list[Row]:
        return [self.row(person.code) for person in self.problem.slots]

    def passes(self, card: Card, filters: Filters) -> bool:
        if filters.group and filters.group != card.group:
            return False
        holder = self._holder(card.code)
        return filters.wanted.matches([card.code, card.title, card.group, holder.label])

    def summary(self, target: Target, codes: Sequence[str]) -> str:
        empty = sum(self._holder(code).code == NOBODY for code in codes)
        return f"{counted(len(codes), 'post')} · {f'{empty:,} empty' if empty else 'all filled'}"

    def drop_together(self, codes: Sequence[str], *, target: str) -> Timetable:
        raise ProblemError("Move one person at a time.")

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
            steps.append(f"{self.name(post)} to {new_holder}, in place of {old_holder}")
        return f"Gave {'; '.join(steps)}"

    def previews(self, evaluator: MoveEvaluator, codes: Sequence[str]) -> dict[str, Preview]:
        if len(codes) > 1:
            return {}
        draft, code = self.draft, codes[0]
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

    def panel(self, code: str, *, with_moves: bool) -> Panel:
        if self._is_post(code):
            return super().panel(code, with_moves=with_moves)
        person = self._person(code)
        posts = [post for post, held in self.draft.placements.items() if held.slot == code]
        context = {
            "person": person,
            "posts": [(post, self.when(post)) for post in sorted(posts)],
            "load": counted(len(posts), "duty"),
            "share": self.problem.shares.get(code),
            "wishes": [wish for wish in self.problem.wishes if wish.person == code],
        }
        return Panel("rosters/person_panel.html", context)

    def _is_post(self, code: str) -> bool:
        return code in self.problem.index

    def _person(self, code: str) -> Person:
        return self.problem.slots[self.draft.slot_index(code)]

    def _holder(self, post: str) -> Person:
        return self._person(self.draft.slot_of(post) or NOBODY)


EDITOR = RosterEditor
