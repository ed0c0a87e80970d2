"""Sets of weights to start from."""

from dataclasses import asdict, replace

from solver.exams.weights import NO_WISHES, Weights
from timetabler.tables.settings import Preset


def _preset(name: str, about: str, weights: Weights, **limits: int) -> Preset:
    """It fills in every weight. The total, and limits that it does not name, stay as they are."""
    values = asdict(weights)
    del values["per_student"]
    return Preset(name, about, values | limits)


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
    "unitime": _preset(
        "UniTime's defaults",
        "For comparing with UniTime. Clashes cost but are allowed, and no room is shared.",
        replace(
            NO_WISHES,
            back_to_back=10,
            staff_back_to_back=10,
            far_back_to_back=25,
            staff_far_back_to_back=25,
            over_day_limit=100,
            staff_over_day_limit=100,
            day_limit=2,
            clash=1000,
            staff_clash=1000,
            split_squared=10,
        ),
        share_rooms=0,
        # Rooms are far apart beyond 670 metres.
        far_minutes=10,
        walking_speed=67,
    ),
}
