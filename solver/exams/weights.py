"""What each unmet wish of an exam timetable costs."""

from dataclasses import dataclass, fields

from solver.core.errors import ProblemError
from solver.core.placements import MOST_WEIGHT

LEAST = {"overload_exams": 2, "day_limit": 1}  # the others may be 0


@dataclass(frozen=True, kw_only=True)
class Load:
    """The weights on one person's own run of exams: a student's, or a member of staff's."""

    back_to_back: int
    same_day: int
    overnight: int
    overload: int
    over_day_limit: int
    far_back_to_back: int
    clash: int
    proximity: int = 0
    spread: int = 0


@dataclass(frozen=True, slots=True)
class Weights:
    """What each unmet wish costs. A weight of 0 switches the wish off."""

    # For each student with a pair of exams ...
    back_to_back: int = 1000  # in adjacent periods of one day
    same_day: int = 40  # on one day, with a period between
    overnight: int = 20  # in a day's last period and the next day's first
    proximity: int = 1  # 1 to 5 periods apart, times 16, 8, 4, 2 or 1
    spread: int = 0  # at most `spread_periods` apart
    spread_periods: int = 5
    # For each time that a student has this many exams in these hours, first start to last end.
    overload: int = 1500
    overload_exams: int = 3
    overload_hours: int = 24
    # For each of the `large_exams` largest exams that is in the last `late_periods` periods.
    large_late: int = 50
    large_exams: int = 20
    late_periods: int = 5
    # Times the penalty of the period, or of each room, that an exam uses.
    period_penalty: int = 1
    room_penalty: int = 1
    mixed_lengths: int = 10  # for each length in a room beyond the first
    split: int = 100  # for each room of an exam beyond the first
    per_student: bool = False  # divide the total by the number of students

    # For each of a student's exams beyond this many in one day.
    over_day_limit: int = 0
    day_limit: int = 2
    far_back_to_back: int = 0  # besides `back_to_back`, if any of their rooms are far apart
    # Above 0, a clash is no hard violation. It costs this for each exam that a student must sit at
    # another time.
    clash: int = 0

    # The same for each member of staff.
    staff_back_to_back: int = 0
    staff_same_day: int = 0
    staff_overnight: int = 0
    staff_overload: int = 0
    staff_over_day_limit: int = 0
    staff_far_back_to_back: int = 0
    staff_clash: int = 0

    split_squared: int = 0  # times the square of the number of an exam's rooms beyond the first
    split_buildings: int = 0  # for each building of an exam beyond the first
    # For each room of a split exam that holds fewer of its students than this.
    small_part: int = 0
    small_part_students: int = 10
    room_opened: int = 0  # for each room in use in each period

    def __post_init__(self) -> None:
        for name in (each.name for each in fields(self)):
            value = getattr(self, name)
            least = LEAST.get(name, 0)
            if not least <= value <= MOST_WEIGHT:
                raise ProblemError(f"{name} is {value}: use {least} to {MOST_WEIGHT:,}.")

    @property
    def for_students(self) -> Load:
        return Load(
            back_to_back=self.back_to_back,
            same_day=self.same_day,
            overnight=self.overnight,
            overload=self.overload,
            over_day_limit=self.over_day_limit,
            far_back_to_back=self.far_back_to_back,
            clash=self.clash,
            proximity=self.proximity,
            spread=self.spread,
        )

    @property
    def for_staff(self) -> Load:
        return Load(
            back_to_back=self.staff_back_to_back,
            same_day=self.staff_same_day,
            overnight=self.staff_overnight,
            overload=self.staff_overload,
            over_day_limit=self.staff_over_day_limit,
            far_back_to_back=self.staff_far_back_to_back,
            clash=self.staff_clash,
        )


NO_WISHES = Weights(
    back_to_back=0,
    same_day=0,
    overnight=0,
    proximity=0,
    overload=0,
    large_late=0,
    period_penalty=0,
    room_penalty=0,
    mixed_lengths=0,
    split=0,
)
