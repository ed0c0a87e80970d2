"""A request as the pages show it."""

from collections.abc import Sequence
from dataclasses import dataclass

from solver.core.words import some
from timetabler.departments.following import Follower
from timetabler.departments.models import RuleRequest
from timetabler.departments.verdicts import Examiner, Verdict


@dataclass(frozen=True, kw_only=True)
class Summary:
    asked: RuleRequest
    table: str  # that holds its rule, if it is accepted
    sentence: str
    asked_strength: str
    strength: str  # that its rule has, if it was accepted
    warning: str  # of what has become of it since
    verdicts: list[Verdict]


def summary_of(follower: Follower, asked: RuleRequest, examiners: Sequence[Examiner]) -> Summary:
    description, followed = follower.description, follower.follow(asked)
    weight, warning = asked.weight, ""
    if followed.lost:
        verb = "is" if len(followed.lost) == 1 else "are"
        result = "It holds for the rest" if followed.rule else "So it no longer asks for anything"
        warning = f"{some(followed.lost)} {verb} no longer in the plan. {result}."
    if asked.is_accepted and followed.rule:
        weights = [each[description.weight_column] for each in follower.in_plan(followed.rule)]
        if not weights:
            warning = "Its rule has since been changed or taken out of the plan."
        elif weight not in weights:
            weight = weights[0]
    return Summary(
        asked=asked,
        table=description.table_of(asked.cells).name,
        sentence=follower.sentence(followed),
        asked_strength=description.weight_in_words(followed.asked_weight),
        strength=description.weight_in_words(weight) if asked.is_accepted else "",
        warning=warning,
        verdicts=[each.verdict(followed) for each in examiners] if followed.rule else [],
    )
