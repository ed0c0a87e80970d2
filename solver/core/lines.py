"""Reading the lines of numbers that benchmark files consist of."""

from dataclasses import dataclass

from solver.core.errors import ProblemError

MOST = 10**9  # every number in a file must be below this


@dataclass(frozen=True, slots=True)
class Line:
    """The words of line number `at` in the file called `name`."""

    name: str
    at: int
    words: list[str]

    def error(self, cause: str) -> ProblemError:
        """Return an error that names this line."""
        return ProblemError(f"{self.name}, line {self.at}: {cause}")

    def word(self, position: int, what: str) -> str:
        """Return the word at this position. `what` names it in the error if it is missing."""
        if position >= len(self.words):
            raise self.error(f"{what} is missing.")
        return self.words[position]

    def number(self, position: int, what: str, below: int = MOST) -> int:
        """Return the whole number at this position, which must be less than `below`."""
        word = self.word(position, what)
        if not (word.isascii() and word.isdigit() and len(word) < 20 and int(word) < below):
            limit = f" from 0 to {below - 1:,}" if below < MOST else ""
            raise self.error(f"{what} is {word[:40]!r}, which is not a whole number{limit}.")
        return int(word)


def split(text: str, name: str) -> list[Line]:
    """Return the lines that are not blank, cut at commas and white space."""
    rows = text.removeprefix("\ufeff").replace(",", " ").splitlines()
    return [Line(name, at, row.split()) for at, row in enumerate(rows, 1) if row.strip()]
