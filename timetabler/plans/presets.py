"""Sets of weights to start from."""

from dataclasses import dataclass

from solver.exams.records import Weights


@dataclass(frozen=True)
class Preset:
    name: str
    about: str
    weights: Weights


PRESETS = {
    "balanced": Preset("Balanced", "Students first, then markers and invigilators.", Weights()),
    "rest": Preset(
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
    "marking": Preset(
        "Time for marking",
        "Keeps the 50 largest exams out of the last 8 periods.",
        Weights(large_late=5000, large_exams=50, late_periods=8),
    ),
    "rooms": Preset(
        "Simple to invigilate",
        "Avoids split exams, and different lengths in one room.",
        Weights(split=2000, mixed_lengths=300),
    ),
}
