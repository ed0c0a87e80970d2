"""Sets of weights to start from."""

from dataclasses import asdict

from solver.exams.weights import Weights
from timetabler.plans.kinds import Preset


def _preset(name: str, about: str, weights: Weights) -> Preset:
    """It fills in the weights, and leaves the limits and the total as they are."""
    values = asdict(weights)
    del values["per_student"]
    return Preset(name, about, values)


PRESETS = {
    "balanced": _preset("Balanced", "Students first, then markers and invigilators.", Weights()),
    "rest": _preset(
        "Most rest for students",
        "Spreads exams out, even if large ones come late or are split.",
        Weights(
            back_to_back=2000,
            same_day=300,
            overnight=80,
            overload=5000,
            proximity=3,
            large_late=0,
            split=20,
            mixed_lengths=0,
        ),
    ),
    "marking": _preset(
        "Time for marking",
        "Keeps the 50 largest exams out of the last 8 periods.",
        Weights(large_late=5000, large_exams=50, late_periods=8),
    ),
    "rooms": _preset(
        "Simple to invigilate",
        "Avoids split exams, and different lengths in one room.",
        Weights(split=2000, mixed_lengths=300),
    ),
}
