"""Hold an exam that is too large for one period in two sittings, one straight after the other.

Each sitting becomes an exam of the problem, so the solver, the seats and the pages need know little
of it. The first keeps the exam's code. `join_sittings` undoes `split_sittings`.
"""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace

from solver.exams.records import Exam, ExamProblem
from solver.exams.rules import Rule, rule_type

SECOND_MARK = "#2"  # after the exam's code


def split_sittings(problem: ExamProblem, codes: Collection[str]) -> ExamProblem:
    """Return the problem with two sittings for each of its exams that has one of these codes."""
    seconds = {
        exam.code: _second_code(exam.code, problem) for exam in problem.exams if exam.code in codes
    }
    if not seconds:
        return problem
    exams: list[Exam] = []
    for exam in problem.exams:
        exams += _halves(exam, seconds[exam.code]) if exam.code in seconds else [exam]
    rules = [with_seconds(rule, seconds) for rule in problem.rules]
    rules += [Rule("consecutive", exams=pair) for pair in seconds.items()]
    # A pin gives the first sitting its period, and both of them their rooms.
    rules += [
        Rule("rooms", exams=(seconds[pin.event],), values=pin.rooms)
        for pin in problem.pins
        if pin.event in seconds and pin.rooms
    ]
    return replace(problem, exams=tuple(exams), rules=tuple(rules))


def join_sittings(problem: ExamProblem) -> tuple[ExamProblem, set[str]]:
    """Return the problem with each exam whole again, and the codes of those with two sittings."""
    seconds = {exam.sitting_of: exam for exam in problem.exams if exam.sitting == 2}
    if not seconds:
        return problem, set()
    exams = [
        _whole(exam, seconds[exam.code]) if exam.sitting == 1 else exam
        for exam in problem.exams
        if exam.sitting != 2
    ]
    derived = {exam.code for exam in seconds.values()}
    rules = []
    for rule in problem.rules:
        named = tuple(code for code in rule.exams if code not in derived)
        if named == rule.exams:
            rules.append(rule)
        elif len(named) >= rule_type(rule.kind).least_exams:
            rules.append(replace(rule, exams=named))
    return replace(problem, exams=tuple(exams), rules=tuple(rules)), set(seconds)


def code_in_plan(code: str, stored: Collection[str]) -> str:
    """Return the code under which a plan stores this exam or second sitting."""
    while code not in stored and code.endswith(SECOND_MARK):
        code = code.removesuffix(SECOND_MARK)
    return code


def codes_as_known(exam: Exam) -> str:
    """Return a second sitting's codes as its students know them, and a blank for other exams."""
    if exam.sitting != 2:
        return ""
    others = [code.removesuffix(SECOND_MARK) for code in exam.also_listed]
    return " / ".join([exam.sitting_of, *others])


def who_sits_which(problem: ExamProblem) -> Iterator[tuple[str, str]]:
    """Yield the code of each sitting, and whom it is for in words that anybody may read."""
    for second in problem.exams:
        if second.sitting != 2:
            continue
        first = problem.exams[problem.index[second.sitting_of]]
        if border := _border(first, second):
            yield first.code, f"For student codes before {border}."
            yield second.code, f"For student codes from {border} on."
        elif second.students:
            for each in first, second:
                yield each.code, "Your own timetable says which sitting is yours."
        elif second.cohorts:
            yield first.code, "For the first half of each cohort."
            yield second.code, "For the second half of each cohort."


def _border(first: Exam, second: Exam) -> str:
    """Return a round code between the two sittings, or "" if only a student's own would do."""
    if not second.students:
        return ""
    last, following = first.students[-1], second.students[0]
    if len(last) != len(following):
        return ""
    differs_at = next(at for at, letter in enumerate(last) if letter != following[at])
    shortest, rest = following[: differs_at + 1], following[differs_at + 1 :]
    if not rest.isdecimal() or int(rest) == 0:
        return ""
    return shortest.ljust(len(following), "0")


def _second_code(code: str, problem: ExamProblem) -> str:
    second = code + SECOND_MARK
    while second in problem.index:
        second += SECOND_MARK
    return second


def _halves(exam: Exam, second_code: str) -> list[Exam]:
    """Divide the students in order of code, so that a late enrolment moves at most one other."""
    students = tuple(sorted(exam.students, key=lambda code: (len(code), code)))
    half = (len(students) + 1) // 2
    first = replace(
        exam,
        title=f"{exam.title} {_label(1)}".lstrip(),
        students=students[:half],
        seats=(exam.seats + 1) // 2,
        sitting_of=exam.code,
    )
    second = replace(
        first,
        code=second_code,
        title=f"{exam.title} {_label(2)}".lstrip(),
        students=students[half:],
        seats=exam.seats // 2,
        also_listed=tuple(code + SECOND_MARK for code in exam.also_listed),
    )
    return [first, second]


def _whole(first: Exam, second: Exam) -> Exam:
    return replace(
        first,
        title=first.title.removesuffix(_label(1)).removesuffix(" "),
        students=first.students + second.students,
        seats=first.seats + second.seats,
        sitting_of="",
    )


def _label(sitting: int) -> str:
    return f"(sitting {sitting} of 2)"


def with_seconds(rule: Rule, seconds: Mapping[str, str]) -> Rule:
    """List each second sitting straight after its first, so that an order relates the right ends.

    A rule that fixes the period or speaks only of days is left to the first sitting.
    """
    kind = rule_type(rule.kind)
    names_one_period = kind.values_refer_to == "periods" and len(rule.values) == 1
    about_days = kind.days or kind.takes_days
    says_nothing = len(rule.exams) < kind.least_exams
    if kind.shares_period or names_one_period or about_days or says_nothing:
        return rule
    exams = []
    for code in rule.exams:
        exams.append(code)
        if code in seconds:
            exams.append(seconds[code])
    return replace(rule, exams=tuple(exams))
