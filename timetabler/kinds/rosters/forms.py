"""The form that shares out a roster's holiday duties."""

from solver.core.errors import ProblemError
from solver.core.words import some
from solver.rosters.holidays import preassigned
from timetabler.kinds.rosters.schema import wish_rows
from timetabler.plans.descriptions import ChangeForm
from timetabler.plans.kinds import kind_of


class PreassignForm(ChangeForm):
    intro = (
        "Each duty that names a holiday goes, as a fixed wish, to people who did not have that "
        "holiday last year and have had the fewest. You can change them under Wishes."
    )
    button = "Preassign"

    def save(self) -> str:
        storage = kind_of(self.plan).storage
        wishes = preassigned(storage.problem(self.plan))
        if not wishes:
            raise ProblemError("No holiday duty is left to give. Name the holidays under Duties.")
        storage.store(self.plan, {"wishes": storage.load(self.plan)["wishes"] + wish_rows(wishes)})
        return f"Fixed the holiday duties of {some(wish.person for wish in wishes)}."
