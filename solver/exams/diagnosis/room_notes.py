"""The settings that make rooms go less far, for adding to a finding about rooms."""

from collections.abc import Sequence
from dataclasses import replace

from solver.core.findings import Finding
from solver.core.words import counted, some
from solver.exams.diagnosis.seating import Seating
from solver.exams.diagnosis.wording import SHARE_ROOMS, TURNAROUND, sentences
from solver.exams.naming import named
from solver.exams.records import SPACED, ExamProblem


def with_note(finding: Finding, cause: str, remedy: str = "") -> Finding:
    """Return the finding with a further sentence on its cause, and on its remedy."""
    return replace(
        finding, cause=sentences(finding.cause, cause), remedy=sentences(finding.remedy, remedy)
    )


def with_room_notes(finding: Finding, seating: Seating, exams: Sequence[int]) -> Finding:
    """Add that some of the exams are spaced, or are kept out of reserved rooms."""
    problem = seating.problem
    exams = [exam for exam in exams if exam in seating.choices]
    if spaced := [exam for exam in exams if problem.exams[exam].seating == SPACED]:
        finding = with_note(
            finding,
            f"Seating is spaced for {named(problem, spaced)}.",
            "Ordinary seating, or more spaced_seats in the rooms, would fit more students.",
        )
    choices = {seating.choices[exam] for exam in exams}
    if withheld := sorted({room.code for choice in choices for room in choice.withheld}):
        are = "is" if len(withheld) == 1 else "are"
        finding = with_note(
            finding,
            f"{some(withheld)} {are} reserved for exams that ask.",
            "To use a reserved room, name it in a rule on rooms, or stop reserving it.",
        )
    return finding


def with_turn_notes(finding: Finding, problem: ExamProblem, *, by_turnaround: bool) -> Finding:
    """Add why a room cannot be used afresh in every period."""
    if by_turnaround:
        return with_note(
            finding,
            f"With {counted(problem.turnaround, 'minute')} to turn it around, "
            "a room cannot be used in every period.",
            f"Lowering {TURNAROUND} would free rooms sooner.",
        )
    return with_note(finding, "Periods that overlap have to share the same seats.")


def allow_sharing(problem: ExamProblem) -> str:
    """Return the words, starting with a verb, for letting exams share rooms."""
    if problem.share_rooms:
        return "let some of these exams share a room"
    return f"switch on {SHARE_ROOMS}"
