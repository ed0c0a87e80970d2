"""What a tile says of an exam's move: in students if it touches any, and never as a cost."""

from solver.core.words import counted
from solver.exams.editing.effects import Effect
from solver.exams.editing.evaluator import ExamEvaluator
from solver.exams.weights import Weights
from solver.search.editing.evaluator import Totals
from timetabler.editing.panels import describe_effect, tone_of

RUN_LENGTHS = {2: "two", 3: "three", 4: "four", 5: "five"}


def in_brief(evaluator: ExamEvaluator, change: Totals, effect: Effect) -> str:
    """Return words such as "12 get two in a row", for a move that breaks no hard rule."""
    if change.distance < 0:
        trouble = _gravest_trouble(evaluator, change, effect)
        return f"helps; {trouble}" if trouble else "helps a broken rule"
    tone = tone_of(change)
    if tone == "better":
        return _gain(change, effect)
    if trouble := _gravest_trouble(evaluator, change, effect):
        return trouble
    if tone == "worse":
        return _lesser_harm(effect)
    return _balance(effect) if effect.better_off else "same for students"


def in_detail(evaluator: ExamEvaluator, change: Totals, effect: Effect) -> str:
    """Return the students on both sides, and then the changes in the figures and the cost."""
    parts = []
    if effect.better_off or effect.worse_off:
        better = counted(effect.better_off, "student")
        parts.append(f"{better} better off and {effect.worse_off:,} worse off")
    weights = evaluator.problem.weights
    if weights.overload and (overloads := effect.change_in("overload")):
        parts.append(f"{overloads:+,} with {_overload(weights)}")
    return ", ".join([*parts, describe_effect(evaluator, change)])


def _gravest_trouble(evaluator: ExamEvaluator, change: Totals, effect: Effect) -> str:
    """Tell of the gravest figure that would rise, or return "" if none would."""
    weights = evaluator.problem.weights
    rising = [rule for rule, count in change.counts.items() if count > 0]
    if "clash" in rising:
        return f"{effect.students_getting('clash'):,} would clash"
    if "staff_clash" in rising:
        return "staff would clash"
    if weights.overload and effect.change_in("overload") > 0:
        return _getting(effect.students_getting("overload"), _overload(weights))
    if not rising:
        return ""
    rule = rising[0]
    troubles = {
        "back_to_back": "two in a row",
        "over_day_limit": f"over {weights.day_limit} in a day",
        "same_day": "two in a day",
        "overnight": "a short night",
    }
    if rule in troubles:
        return _getting(effect.students_getting(rule), troubles[rule])
    if rule == "far_back_to_back":
        return counted(change.counts[rule], "more long walk")
    return "harder on staff"


def _lesser_harm(effect: Effect) -> str:
    if effect.wishes_broken > 0:
        return "breaks a wish"
    if effect.rooms_added > 0 and effect.burden_added <= 0:
        return "needs more rooms"
    if effect.burden_added > 0:
        students = effect.worse_off
        return f"{students:,} {'has' if students == 1 else 'have'} less rest"
    return "a less wanted time" if effect.time_cost_added > 0 else "less suitable rooms"


def _gain(change: Totals, effect: Effect) -> str:
    if effect.burden_added < 0:
        return _balance(effect)
    falling = [rule for rule, count in change.counts.items() if count < 0]
    if "far_back_to_back" in falling:
        return counted(-change.counts["far_back_to_back"], "fewer long walk")
    if any(rule.startswith("staff_") for rule in falling):
        return "easier on staff"
    if effect.wishes_broken < 0:
        return "meets a wish"
    if effect.rooms_added < 0:
        return "needs fewer rooms"
    return "a more wanted time" if effect.time_cost_added < 0 else "more suitable rooms"


def _balance(effect: Effect) -> str:
    if effect.worse_off:
        return f"{effect.better_off:,} better, {effect.worse_off:,} worse"
    return f"{effect.better_off:,} better off"


def _getting(students: int, what: str) -> str:
    return f"{students:,} {'gets' if students == 1 else 'get'} {what}"


def _overload(weights: Weights) -> str:
    exams = RUN_LENGTHS.get(weights.overload_exams, weights.overload_exams)
    return f"{exams} in {weights.overload_hours} h"
