"""What one request to the workspace asks to see. Templates know it as `desk`."""

from collections.abc import Iterable
from functools import cached_property

from django.http import HttpRequest

from solver.core.score import Violation
from timetabler.accounts.access import signed_in_user
from timetabler.editing.drafts import Draft
from timetabler.editing.editors import editor_of
from timetabler.editing.hints import by_tile, hints_for
from timetabler.editing.rows import Filters, Row
from timetabler.plans.privacy import sees_private, shown_violations
from timetabler.timetables.affected import worst_first
from timetabler.timetables.frames import Frame, Target, Week
from timetabler.timetables.tiles import Hint


class Desk:
    """A timetable, with the sitting that is open and the events that are in hand.

    Everything is worked out when it is first asked for, so a part that is not shown costs nothing.
    """

    def __init__(self, request: HttpRequest, draft: Draft) -> None:
        self.request = request
        self.draft = draft
        self.timetable = draft.timetable
        self.plan = draft.timetable.plan
        self.display = draft.display
        self.editor = editor_of(draft)
        self.layout = self.editor.layout
        self.filters = Filters.of(request.GET)
        self.can_edit: bool = signed_in_user(request).member.can_schedule

    @cached_property
    def in_hand(self) -> list[str]:
        """The codes of what has been picked up. One that this timetable lacks is ignored."""
        codes = dict.fromkeys(self.request.GET.getlist("event"))
        return [code for code in codes if self.editor.can_pick_up(code)]

    @cached_property
    def week(self) -> Week | None:
        """The one week that is shown, unless all are."""
        asked = self.request.GET.get("week")
        return next((week for week in self.editor.weeks if str(week.number) == asked), None)

    @cached_property
    def events_by_tile(self) -> dict[str, list[str]]:
        return self.editor.events_by_tile(self.week)

    @cached_property
    def frame(self) -> Frame:
        """The tiles to draw, which may depend on what is in hand."""
        places = [*self.hints, self.home] if self.hints else []
        return self.editor.frame_for([place for place in places if place], self.week)

    @cached_property
    def home(self) -> str:
        """The code of the tile that holds everything in hand, if one does."""
        tiles = {self.editor.tile_of(code) for code in self.in_hand}
        return tiles.pop() if len(tiles) == 1 else ""

    @cached_property
    def sitting(self) -> Target | None:
        """The open tile: the one asked for, or else that of what is in hand."""
        return self.layout.targets.get(self.request.GET.get("slot") or self.home)

    @cached_property
    def hints(self) -> dict[str, Hint]:
        """What dropping the events in hand would do, by the code of each tile."""
        elsewhere = {
            to: hint for to, hint in self.places.items() if self.editor.tile_at(to) != self.home
        }
        return by_tile(self.editor, elsewhere)

    @cached_property
    def places(self) -> dict[str, Hint]:
        """The same, by the code that each move is posted with."""
        if not self.can_edit or not self.in_hand:
            return {}
        return hints_for(self.editor, self.in_hand)

    @cached_property
    def breaches(self) -> list[Violation]:
        """The broken hard rules, as this user may see them."""
        if self.timetable.feasible:
            return []
        found = shown_violations(self.draft.breaches, with_private=sees_private(self.request))
        return worst_first(found)

    @cached_property
    def broken(self) -> set[str]:
        """The events that break a hard rule which is not marked as resolved."""
        unresolved = self.timetable.marked.unresolved(self.breaches)
        return {code for violation in unresolved for code in violation.events}

    @cached_property
    def matching(self) -> set[str] | None:
        """The events that pass the filters, or None if there are no filters.

        Only the season is filtered. The other views read the same parameters in their own way.
        """
        if not self.filters.any or self.request.GET.get("view") != "season":
            return None
        return self.editor.matching(self.filters)

    def rows(self, codes: Iterable[str]) -> list[Row]:
        """Return these events for workspace/row.html, in the same order."""
        return [self.editor.row(code, broken=code in self.broken) for code in codes]
