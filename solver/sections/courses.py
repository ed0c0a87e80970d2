"""The shape of a course: its configurations, their parts, and which part hangs on which."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from solver.core.errors import ProblemError
from solver.core.words import listed
from solver.sections.records import Section


class BadParent(ProblemError):
    """The parent of this section makes no sense."""

    def __init__(self, message: str, section: str = "") -> None:
        super().__init__(message)
        self.section = section


@dataclass(frozen=True, slots=True)
class Part:
    """Sections of which a student takes one, such as a course's tutorial groups."""

    name: str
    configuration: str
    sections: tuple[Section, ...]
    parent: int | None  # the position in the course of the part that has its sections' parents


@dataclass(frozen=True, slots=True)
class Course:
    """Its parts stand by configuration, and each is followed by all those that hang on it."""

    code: str
    parts: tuple[Part, ...]

    @property
    def sections(self) -> list[Section]:
        return [section for part in self.parts for section in part.sections]

    @property
    def configurations(self) -> dict[str, list[Part]]:
        found = defaultdict(list)
        for part in self.parts:
            found[part.configuration].append(part)
        return dict(found)

    @property
    def compulsory_parts(self) -> tuple[Part, ...]:
        """The parts that all its students take, which are none if there is a choice."""
        return self.parts if len(self.configurations) == 1 else ()


def course_code(section: Section) -> str:
    """Return the code by which students ask for it. A section of no course is its own."""
    return section.course or section.code


def courses_of(sections: Iterable[Section]) -> dict[str, Course]:
    """Return the courses by their codes, and refuse parents that make no sense."""
    by_course = defaultdict(list)
    for section in sections:
        by_course[course_code(section)].append(section)
    return {code: _course(code, own) for code, own in by_course.items()}


PartKey = tuple[str, str]  # a configuration and the name of a part


def _course(code: str, sections: list[Section]) -> Course:
    members: dict[PartKey, list[Section]] = defaultdict(list)
    for section in sections:
        members[section.configuration, section.part].append(section)
    by_code = {section.code: section for section in sections}
    parents = {key: _parent_part(own, by_code) for key, own in members.items()}

    parts: list[Part] = []

    def add(key: PartKey, parent: int | None) -> None:
        position = len(parts)
        configuration, name = key
        parts.append(Part(name, configuration, tuple(members[key]), parent))
        for child in members:
            if parents[child] == key:
                add(child, position)

    for configuration in dict.fromkeys(section.configuration for section in sections):
        for key in members:
            if key[0] == configuration and parents[key] is None:
                add(key, None)
    if len(parts) < len(members):
        child = next(section for section in sections if section.parent)
        raise BadParent(f"The parents of the sections of {code} go round in a circle.", child.code)
    return Course(code, tuple(parts))


def _parent_part(sections: list[Section], course: Mapping[str, Section]) -> PartKey | None:
    """Return the one part in which these sections, of one part, have their parents."""
    found = set()
    for section in sections:
        if not section.parent:
            continue
        parent = course.get(section.parent)
        if parent is None or parent.configuration != section.configuration:
            raise BadParent(
                f"The parent of {section.code} is {section.parent}, which is not a section of the "
                "same course and configuration.",
                section.code,
            )
        if parent.part == section.part:
            raise BadParent(
                f"The parent of {section.code} is {parent.code}, of the same part. A student takes "
                "one section of each part, so give the two different parts.",
                section.code,
            )
        found.add((parent.configuration, parent.part))
    if len(found) > 1:
        first = sections[0]
        raise BadParent(
            f"The part {first.part} of {first.course} has parents in "
            f"{listed(sorted(name for _, name in found))}. They must all be of one part.",
            first.code,
        )
    return found.pop() if found else None


def may_take_both(one: Section, other: Section, sections: Mapping[str, Section]) -> bool:
    """Return whether the shape of their courses lets one student have both sections."""
    if course_code(one) != course_code(other):
        return True
    if one.configuration != other.configuration:
        return False
    taken: dict[str, str] = {}  # by part
    for section in (*with_parents(one, sections), *with_parents(other, sections)):
        if taken.setdefault(section.part, section.code) != section.code:
            return False
    return True


def with_parents(section: Section, sections: Mapping[str, Section]) -> list[Section]:
    """Return the section, its parent, and so on up."""
    line = [section]
    while line[-1].parent:
        line.append(sections[line[-1].parent])
    return line
