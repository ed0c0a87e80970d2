"""Why somebody could not be signed in, in words for them."""

from http import HTTPStatus


class Refusal(Exception):
    """`cause` is for the server's log, where the fault lies with the provider or the set-up."""

    def __init__(
        self, heading: str, advice: str, *, status: int = HTTPStatus.FORBIDDEN, cause: str = ""
    ) -> None:
        super().__init__(heading)
        self.heading = heading
        self.advice = advice
        self.status = status
        self.cause = cause
