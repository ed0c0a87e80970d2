"""The most that one file or plan may hold."""

MOST_BYTES = 100 * 1024 * 1024
MOST = {"exams": 20_000, "enrolments": 3_000_000, "periods": 500, "rooms": 2_000}
MOST |= {"classes": 20_000, "sections": 20_000, "patterns": 1_000, "people": 3_000, "duties": 5_000}
MOST_OTHER_ROWS = 200_000

TOO_LARGE = "the file is larger than the limit of 100 MB."


def too_many(what: str) -> str:
    return f"there are more than {MOST.get(what, MOST_OTHER_ROWS):,} {what}, which is the limit."
