"""The editor for course sections, which have their own weeks, rooms and students."""

from collections.abc import Sequence
from dataclasses import replace

from solver.core.placements import Timetable
from solver.core.words import counted, listed, some
from solver.search.editing.evaluator import MoveEvaluator, Totals
from solver.search.editing.previews import Preview
from solver.sections import records
from solver.sections.choosing import rule_groups
from solver.sections.groups import Enrolment, Switch
from solver.sections.offers import offers_of
from solver.sections.problem import SectionProblem
from solver.sections.times import Pattern
from solver.teaching import WEEKDAYS
from timetabler.editing.drafts import Draft
from timetabler.editing.editors import Editor
from timetabler.editing.panels import Limits, OtherGroup, Words
from timetabler.kinds.sections.grid import frame_of
from timetabler.kinds.sections.weeks import meets_on, weeks_of, weeks_to_choose
from timetabler.timetables.frames import Frame, Week

MOST_PLACES = 150  # tiles that can be read, for a section in hand

# What a tile says when a count falls, and when it rises.
PREFERENCES = {
    records.UNWANTED_TIME.name: ("wanted time", "less wanted time"),
    records.UNWANTED_ROOM.name: ("wanted room", "less wanted room"),
    records.UNMET_RULE.name: ("meets a wish", "breaks a wish"),
}


class SectionEditor(Editor[SectionProblem]):
    def __init__(self, draft: Draft) -> None:
        super().__init__(draft)
        if self.display.has_groups:
            cards = dict(self.layout.cards)
            for code, placement in draft.placements.items():
                students = placement.students
                cards[code] = replace(cards[code], people=students, size=len(students))
            self.layout = self.layout._replace(cards=cards)

    # Weeks and tiles

    @property
    def weeks(self) -> Sequence[Week]:
        return weeks_to_choose(self.problem)

    def is_held(self, code: str, week: Week, weekday: int | None = None) -> bool:
        problem = self.problem
        time = problem.time_of(problem.sections[code], self.draft.slot_of(code))
        days = time.days if weekday is None else [weekday]
        return any(meets_on(problem, time, week, day) for day in days)

    def held_at_once(self, code: str) -> list[str]:
        problem = self.problem
        times = {
            each: problem.time_of(problem.sections[each], placement.slot)
            for each, placement in self.draft.placements.items()
        }
        own = times.pop(code, None)
        if own is None:
            return []
        return [other for other, time in times.items() if own.gap(time) < 0]

    def events_by_tile(self, week: Week | None) -> dict[str, list[str]]:
        by_tile = super().events_by_tile(week)
        if week is None:
            return by_tile
        for tile, codes in by_tile.items():
            column = self.layout.targets[tile].column
            weekday = WEEKDAYS.index(column) if column else None
            by_tile[tile] = [code for code in codes if self.is_held(code, week, weekday)]
        return by_tile

    def frame_for(self, places: Sequence[str], week: Week | None) -> Frame:
        frame = self.layout.frame
        if not frame.undrawn:
            return frame
        if places:
            return frame_of(self._patterns_shown(places, week))
        if week is None:
            return frame
        days = [week.day_label(WEEKDAYS.index(column)) for column in frame.columns]
        return replace(frame, columns=days)

    def _patterns_shown(self, places: Sequence[str], week: Week | None) -> list[Pattern]:
        """Of too many patterns to read, keep those in the week shown, or in the section's own."""
        patterns = [self.problem.pattern(code) for code in places]
        if len(patterns) <= MOST_PLACES:
            return patterns
        times, own = self.problem.pattern_times, places[-1]
        weeks = {week.number} if week else times[own].weeks
        return [each for each in patterns if each.code == own or times[each.code].weeks & weeks]

    def when(self, code: str) -> str:
        slot = self.draft.slot_of(code)
        if not slot:
            return ""
        hours = replace(self.problem.pattern(slot), weeks=()).label
        weeks = weeks_of(self.problem, self.problem.sections[code], slot)
        return f"{hours}, {weeks}" if weeks else hours

    # Words for moves

    def obstacle_in_brief(
        self, evaluator: MoveEvaluator, preview: Preview, codes: Sequence[str]
    ) -> str:
        if any(reason.startswith("clashes") for reason in preview.reasons):
            return "clash"
        if any(reason.startswith(("with ", "must ")) for reason in preview.reasons):
            return "breaks a rule"
        return "no room"

    def count_in_brief(self, evaluator: MoveEvaluator, rule: str, change: int) -> str:
        """A week has so many patterns that each tile has space for a word or two."""
        if rule in PREFERENCES:
            better, worse = PREFERENCES[rule]
            return better if change < 0 else worse
        if rule == records.STUDENT_CLASH.name:
            return f"{change:+,} {'clash' if abs(change) == 1 else 'clashes'}"
        return f"{change:+,} {'h' if rule == records.PROXIMITY.name else rule}"

    def words_for(self, evaluator: MoveEvaluator, change: Totals, placements: Timetable) -> Words:
        words = super().words_for(evaluator, change, placements)
        return words._replace(fuller=words.detail)

    def limits(self, event: int) -> Limits:
        problem = self.problem
        offered = offers_of(problem)[event].rooms.weights
        rules = []
        for group in rule_groups(problem):
            if event in group.events and (group.pairs or group.type.excess):
                codes = some((problem.events[each].code for each in group.events), 5)
                verb = "must" if group.rule.hard else "should"
                rules.append(f"{codes} {verb} {group.type.asks(group.rule)}")
        return Limits(
            rooms=[room for room in problem.rooms if room.code in offered],
            rules=list(dict.fromkeys(rules)),
            most_people=problem.limit_of(event),
        )

    # Students

    def other_groups(self, code: str, person: str) -> list[OtherGroup]:
        enrolment = Enrolment(self.problem, self.draft.placements, person)
        switches = enrolment.switches_from(self.draft.event_index(code))
        return [self._other_group(switch) for switch in switches]

    def regroup(self, person: str, *, to: str) -> tuple[Timetable, str]:
        enrolment = Enrolment(self.problem, self.draft.placements, person)
        switch = enrolment.switch_to(self.draft.event_index(to))
        origin = f" from {self._codes(switch.leaves)}" if switch.leaves else ""
        text = f"Moved {person}{origin} to {self._codes(switch.joins)}"
        if switch.new_clashes:
            text += f". For them, {self._clashes(switch.new_clashes)}"
        return enrolment.placements_after(switch), text

    def _other_group(self, switch: Switch) -> OtherGroup:
        code = self.problem.events[switch.to].code
        taken, limit = self.layout.cards[code].size, self.problem.limit_of(switch.to)
        effects = []
        if switch.overfills:
            verb = "is" if len(switch.overfills) == 1 else "are"
            effects.append(f"{self._codes(switch.overfills)} {verb} full")
        if switch.new_clashes:
            effects.append(self._clashes(switch.new_clashes))
        if switch.ended_clashes:
            effects.append(f"Ends {counted(len(switch.ended_clashes), 'clash')}")
        if switch.overfills or switch.new_clashes:
            tone = "worse"
        else:
            tone = "better" if switch.ended_clashes else "same"
        following = [event for event in switch.joins if event != switch.to]
        return OtherGroup(
            code=code,
            time=self.when(code),
            places=counted(taken, "student") if limit is None else f"{taken:,} of {limit:,} places",
            tone=tone,
            effects=effects or ["No new clash"],
            following=self._codes(following) if following else "",
        )

    def _clashes(self, pairs: Sequence[tuple[int, int]]) -> str:
        events = self.problem.events
        return "; ".join(f"{events[a].code} clashes with {events[b].code}" for a, b in pairs)

    def _codes(self, events: Sequence[int]) -> str:
        return listed(self.problem.events[event].code for event in events)


EDITOR = SectionEditor
