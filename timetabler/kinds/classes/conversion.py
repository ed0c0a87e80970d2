"""A problem of weekly classes and its timetable, restated as course sections."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

from solver.classes.cohorts import ONE, Part
from solver.classes.records import ClassProblem
from solver.core.placements import Timetable
from solver.core.words import counted, some
from solver.sections.placements import placed
from solver.sections.problem import SectionProblem
from solver.sections.records import EACH, HEAVY, Cohort, Pair, Preference, Rule, Section, Weights
from solver.sections.times import Pattern

GROUP = "Group"  # the part of a course's alternatives


class Conversion:
    """Each class becomes a section of the same code, which may have any of the slots."""

    def __init__(self, classes: ClassProblem) -> None:
        self.classes = classes
        self.events = classes.events

    def problem(self) -> SectionProblem:
        classes = self.classes
        rules = []
        if any(event.teachers for event in self.events):
            rules.append(Rule(kind="not_at_once", instructor=EACH))
        if self._cohorts:
            rules.append(Rule(kind="not_at_once", cohort=EACH))
        return SectionProblem(
            events=self._sections,
            slots=tuple(Pattern(slot.code, slot.meetings) for slot in classes.slots),
            rooms=classes.rooms,
            pins=classes.pins,
            term=classes.term,
            pairs=tuple(self._conflicts()),
            preferences=tuple(
                Preference(instructor=teacher.code, patterns=teacher.forbidden)
                for teacher in classes.teachers
                if teacher.forbidden
            ),
            rules=tuple(rules),
            requests=self._requests(),
            cohorts=tuple(self._cohorts),
            weights=Weights(back_to_back=True),  # as one slot may start when another ends
        )

    def timetable(self, placements: Timetable) -> Timetable:
        """Return a timetable of the classes with everybody in the sections that they attended."""
        return {
            section.code: placed(section, placement.slot, placement.room, self._students[at])
            for at, section in enumerate(self._sections)
            if (placement := placements.get(section.code))
        }

    def losses(self) -> list[str]:
        """Say what has no counterpart among course sections."""
        losses = [
            "The costs of a class in a day's last slot, of three in a row and of a day with a "
            "single class are not carried over. Rules and preferences can say much the same.",
            "A student's clash is no longer forbidden, but has a high cost. Clashes of teachers, "
            "and of classes that a whole cohort attends, stay forbidden.",
        ]
        divided = {
            event.course: None
            for at, event in enumerate(self.events)
            if event.course and at not in self._parts
        }
        if divided:
            losses.append(
                f"Each class becomes a course of its own in {counted(len(divided), 'course')} "
                f"whose classes have different students: {some(divided, 5)}."
            )
        unstated = {course: None for cohort in self.classes.cohorts for course in cohort.unstated}
        if unstated:
            losses.append(
                f"No cohort is put into {some(unstated, 5)}, since the plan does not say how "
                "their classes are attended."
            )
        return losses

    @cached_property
    def _attending(self) -> list[set[str | Part]]:
        """Each class's listed students, or else the parts of cohorts that attend it."""
        attending: list[set[str | Part]] = [set(event.students) for event in self.events]
        for cohort in self.classes.cohorts:
            for part in cohort.parts:
                for at in part.classes:
                    if not self.events[at].students:
                        attending[at].add(part)
        return attending

    @cached_property
    def _parts(self) -> dict[int, str]:
        """The part of each class that stays in its course. Any other is a course of its own."""
        by_course = defaultdict(list)
        for at, event in enumerate(self.events):
            if event.course:
                by_course[event.course].append(at)
        parts: dict[int, str] = {}
        for course, own in by_course.items():
            if self.classes.index.get(course, own[0]) not in own:
                continue  # another class has the course's code
            everybody = set().union(*(self._attending[at] for at in own))
            whole = [at for at in own if self._attending[at] == everybody]
            groups = [at for at in own if at not in whole]
            if not groups or self._are_alternatives(groups, everybody):
                parts |= {at: f"Meeting {number}" for number, at in enumerate(whole, start=1)}
                parts |= dict.fromkeys(groups, GROUP)
        return parts

    def _are_alternatives(self, groups: list[int], everybody: set[str | Part]) -> bool:
        """Say whether everybody attends just one of these classes, and might attend any."""
        events = [self.events[at] for at in groups]
        if any(event.attendance != ONE or event.students for event in events):
            return False
        places = [each for at in groups for each in self._attending[at]]
        once_each = len(places) == len(everybody) and set(places) == everybody
        return once_each and len({frozenset(event.cohorts) for event in events}) == 1

    def _course(self, at: int) -> str:
        event = self.events[at]
        return event.course if at in self._parts else event.code

    def _requests(self) -> tuple[tuple[str, tuple[str, ...]], ...]:
        courses: dict[str, dict[str, None]] = defaultdict(dict)
        for at, event in enumerate(self.events):
            for student in event.students:
                courses[student][self._course(at)] = None
        return tuple((student, tuple(own)) for student, own in courses.items())

    @cached_property
    def _cohorts(self) -> dict[Cohort, list[Part]]:
        """The new cohorts, each with the parts of an old one that take the same courses."""
        found = {}
        for cohort in self.classes.cohorts:
            alike = defaultdict(list)
            for part in cohort.parts:
                attended = [at for at in part.classes if part in self._attending[at]]
                alike[tuple(sorted(set(map(self._course, attended))))].append(part)
            for courses, parts in alike.items():
                name = cohort.name if len(alike) == 1 else parts[0].name
                if courses:
                    found[Cohort(name, sum(part.students for part in parts), courses)] = parts
        return found

    @cached_property
    def _students(self) -> list[list[str]]:
        """Each section's students, with the names that stand for those of cohorts."""
        students = [list(event.students) for event in self.events]
        for cohort, parts in self._cohorts.items():
            left = cohort.members
            for part in parts:
                members, left = left[: part.students], left[part.students :]
                for at in part.classes:
                    if part in self._attending[at]:
                        students[at] += members
        return students

    @cached_property
    def _sections(self) -> tuple[Section, ...]:
        slots = tuple(self.classes.slot_index)
        sections = []
        for at, event in enumerate(self.events):
            section = Section(
                event.code,
                patterns=slots,
                instructors=event.teachers,
                title=event.title,
                course=self._course(at),
                part=self._parts.get(at, ""),
                seats=max(event.size, 1),  # with none, it would get no room
                features=event.features,
            )
            if section.part == GROUP:
                section = replace(section, limit=max(event.size, len(self._students[at])))
            sections.append(section)
        return tuple(sections)

    def _conflicts(self) -> Iterator[Pair]:
        """Yield the pairs that were kept apart, and of which no student or teacher now has both."""
        for first, second in self.classes.shared_people:
            one, other = self.events[first], self.events[second]
            no_student = self._attending[first].isdisjoint(self._attending[second])
            if no_student and set(one.teachers).isdisjoint(other.teachers):
                yield Pair(one.code, other.code, HEAVY, students=0)
