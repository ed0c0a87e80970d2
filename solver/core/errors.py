"""The error that the engine raises for input that a user can correct."""


class ProblemError(ValueError):
    """Bad input. The message names the place and the cause, and is fit to show to a user."""
