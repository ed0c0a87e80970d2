"""Start, watch and stop the processes behind `timetabler serve`."""

from solver.core.errors import ProblemError


class LaunchError(ProblemError):
    """The server cannot start or go on. The message says why, and is fit to show to a user."""
