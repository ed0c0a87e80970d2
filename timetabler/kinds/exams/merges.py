"""Making one exam of cross-listed codes."""

from collections.abc import Sequence

from django.db.models import QuerySet

from solver.core.errors import ProblemError
from solver.exams.rules import Rule, rule_type
from timetabler import wording
from timetabler.kinds.exams.merging import final_code
from timetabler.kinds.exams.models import Exam, Pin
from timetabler.kinds.exams.rule_table import rule_words
from timetabler.plans.models import Plan


def merged_codes(plan: Plan) -> dict[str, str]:
    """For each code that is merged, the exam that its students sit."""
    into = dict(plan.exams.exclude(merged_into="").values_list("code", "merged_into"))
    return {code: final_code(code, into) for code in into}


def sat_together(exam: Exam) -> QuerySet:
    """Every code of the exam that this one is sat as, including its own."""
    merged = merged_codes(exam.plan)
    main = merged.get(exam.code, exam.code)
    codes = [main, *(code for code in merged if merged[code] == main)]
    return exam.plan.exams.filter(code__in=codes)


def merge(plan: Plan, codes: Sequence[str]) -> None:
    """The first code names the exam. Codes that were merged with any of these come along."""
    merged = merged_codes(plan)
    mains = {merged.get(code, code) for code in codes}
    everyone = mains | {code for code in merged if merged[code] in mains}
    exams, main = plan.exams.filter(code__in=everyone), plan.exams.get(code=codes[0])
    for exam in exams:
        if exam.no_exam:
            raise ProblemError(f"{exam} is marked as having no exam. Change that first.")
        if exam.listed and exam.minutes > main.minutes:
            raise ProblemError(
                f"{exam} lasts {wording.length(exam.minutes)}, and {main} only "
                f"{wording.length(main.minutes)}. Put {exam} first, or give them one length."
            )
    for rule in plan.rules.filter(weight=None):
        if rule_type(rule.kind).keeps_apart and len(everyone.intersection(rule.exams)) > 1:
            words = rule_words(Rule(rule.kind, tuple(rule.exams)))
            raise ProblemError(f"The rule “{words}” keeps these exams apart. Change it first.")
    pins = Pin.objects.filter(exam__in=exams).select_related("exam").order_by("pk")
    pinned = {pin.period_id: pin.exam.code for pin in pins}
    if len(pinned) > 1:
        first, second, *_ = pinned.values()
        raise ProblemError(f"{first} and {second} are pinned to different periods. Unpin one.")
    exams.exclude(pk=main.pk).update(merged_into=main.code, listed=True)
    exams.filter(pk=main.pk).update(merged_into="")


def separate(plan: Plan, codes: Sequence[str]) -> int:
    """Naming the main code frees all of its others. Returns how many were freed."""
    freed = [code for code, main in merged_codes(plan).items() if code in codes or main in codes]
    return plan.exams.filter(code__in=freed).update(merged_into="")
