"""The editor for a roster, where people are picked up and dropped on posts."""

from collections.abc import Collection
from typing import TYPE_CHECKING, Any

from solver.core.placements import Placement, Timetable
from solver.core.words import counted
from solver.rosters.records import NOBODY
from timetabler.editing.display import Chip, Display, View

if TYPE_CHECKING:
    from solver.search.editing.evaluator import MoveEvaluator


class RosterDisplay(Display):
    """A person from the list takes a post. One picked up from a post swaps with its holder."""

    def targets_of(self, events: Collection[str]) -> set[str]:
        return {code for code in events if code in self.problem.index}

    def chips(self, view: View, wanted: Collection[str]) -> dict[str, tuple[list[Chip], str]]:
        problem, broken, pinned = self.problem, self.flagged(), self.draft.row.marked.pinned
        people = {
            each.code: (each.label + "\N{BLACK STAR}" * each.senior, ", ".join(each.skills))
            for each in problem.slots
            if (view.q.casefold() in each.code.casefold() and view.department in ("", *each.skills))
            or each.code == NOBODY
        }
        found = {
            "": ([Chip(code, skills, label=label) for code, (label, skills) in people.items()], "")
        }
        for post in problem.events:
            label, skills = people.get(self.draft.placements[post.code].period, ("", ""))
            chip = Chip(post.code, skills, post.code in broken, post.code in pinned, label)
            found[post.code] = [chip] * bool(label), post.skill
        return {code: found[code] for code in wanted}

    def dropped(self, code: str, target: str, room: str) -> Timetable:
        held = self.draft.placements
        self.draft.event(target)
        if code in self.problem.index:
            return {code: held[target], target: held[code]}
        self.draft.slot(code)
        return {target: Placement(code)}

    def previews(self, evaluator: "MoveEvaluator", code: str) -> dict[str, Any]:
        from solver.search.editing.previews import preview_of

        index, found = self.problem.index, {}
        for post in self.problem.events:
            moves = {
                index[c]: self.draft.slot(at.period)
                for c, at in self.dropped(code, post.code, "").items()
            }
            if (
                evaluator.pinned.isdisjoint(moves)
                and evaluator.board.slots[index[post.code]] != moves[index[post.code]]
            ):
                found[post.code] = preview_of(evaluator, moves)
        return found

    def panel(self, code: str) -> dict[str, Any]:
        if code in self.problem.index:
            return super().panel(code)
        person, least_most = (
            self.problem.slots[self.draft.slot(code)],
            self.problem.shares.get(code),
        )
        posts = [post for post, at in self.draft.placements.items() if at.period == code]
        return {
            "template": "person",
            "person": person,
            "posts": sorted(posts),
            "load": counted(len(posts), "duty"),
            "share": least_most,
            "wishes": [wish for wish in self.problem.wishes if wish.person == code],
        }
