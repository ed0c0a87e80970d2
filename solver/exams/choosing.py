"""Choosing exams by what they are, so that a rule need not list them."""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from typing import NamedTuple

from solver.core.words import counted, name_key, some

MOST_NAMED = 4


class Candidate(NamedTuple):
    """All that a choice may know about an exam. A merged one has several codes and departments."""

    code: str
    title: str
    codes: tuple[str, ...]
    departments: tuple[str, ...]
    tags: tuple[str, ...]
    size: int


@dataclass(frozen=True, slots=True)
class ExamChoice:
    """The exams that meet every condition given, and so all exams if there is none.

    Any one name of a list will do. Letter case and spaces are ignored.
    """

    departments: tuple[str, ...] = ()
    tags: tuple[str, ...] = ()
    prefixes: tuple[str, ...] = ()
    min_size: int | None = None
    max_size: int | None = None

    @property
    def by_size(self) -> bool:
        return self.min_size is not None or self.max_size is not None

    def among(self, exams: Iterable[Candidate]) -> list[Candidate]:
        """Return the chosen exams, in the order of their codes."""
        departments, tags = set(map(name_key, self.departments)), set(map(name_key, self.tags))
        prefixes = tuple(map(_prefix_key, self.prefixes))
        chosen = list(exams)
        if departments:
            chosen = [each for each in chosen if departments & set(map(name_key, each.departments))]
        if tags:
            chosen = [each for each in chosen if tags & set(map(name_key, each.tags))]
        if prefixes:
            chosen = [each for each in chosen if _starts_with(each, prefixes)]
        if self.min_size is not None:
            chosen = [each for each in chosen if each.size >= self.min_size]
        if self.max_size is not None:
            chosen = [each for each in chosen if each.size <= self.max_size]
        return sorted(chosen)

    def doubts(self, exams: Sequence[Candidate], *, chosen: Collection[str]) -> list[str]:
        """Return a sentence for each name that no exam has, or else if none was `chosen`."""
        departments = {name for exam in exams for name in exam.departments}
        tags = {name for exam in exams for name in exam.tags}
        found = [
            *_unknown(self.departments, departments, "No exam is in the department “{}”.".format),
            *_unknown(self.tags, tags, "No exam has the tag “{}”.".format),
        ]
        for prefix in self.prefixes:
            if not any(_starts_with(exam, (_prefix_key(prefix),)) for exam in exams):
                found.append(f"No exam's code starts with “{prefix}”.")
        if not found and not chosen:
            found.append("No exam fits this description.")
        return found

    def in_words(self) -> str:
        """Return a phrase such as "all Law exams with at least 100 students"."""
        words = ["all"]
        if self.departments:
            words.append(some(self.departments, MOST_NAMED))
        words.append("exams")
        if self.tags:
            words.append(f"tagged {_any_of(self.tags)}")
        conditions = []
        if self.prefixes:
            conditions.append(f"a code starting {_any_of(self.prefixes)}")
        if self.by_size:
            conditions.append(self._size_in_words())
        if conditions:
            words.append(f"with {' and '.join(conditions)}")
        return " ".join(words)

    def _size_in_words(self) -> str:
        if self.max_size is None:
            return f"at least {counted(self.min_size or 0, 'student')}"
        if self.min_size is None:
            return f"at most {counted(self.max_size, 'student')}"
        return f"{self.min_size:,} to {counted(self.max_size, 'student')}"


def _prefix_key(prefix: str) -> str:
    """People often write LAW* for the codes that start with LAW."""
    return name_key(prefix).rstrip("*")


def _starts_with(exam: Candidate, prefixes: tuple[str, ...]) -> bool:
    return any(name_key(code).startswith(prefixes) for code in exam.codes)


def _unknown(
    names: Iterable[str], known: Collection[str], sentence: Callable[[str], str]
) -> list[str]:
    by_key = {name_key(name): name for name in sorted(known)}
    found = []
    for name in names:
        key = name_key(name)
        if key in by_key:
            continue
        near = get_close_matches(key, by_key, n=1) or [each for each in by_key if key in each]
        hint = f" Did you mean “{by_key[near[0]]}”?" if near else ""
        found.append(sentence(name) + hint)
    return found


def _any_of(names: Sequence[str]) -> str:
    if len(names) > MOST_NAMED + 1:
        names = [*names[:MOST_NAMED], f"{len(names) - MOST_NAMED:,} others"]
    return " or ".join(names)
