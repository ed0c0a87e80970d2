"""Print a Markdown table a row at a time, so that a long benchmark shows its progress."""


def print_headings(*headings: str, text_columns: int = 0) -> None:
    """The first `text_columns` are aligned to the left, and the rest to the right."""
    print_row(*headings)
    print("|---" * text_columns + "|---:" * (len(headings) - text_columns) + "|")


def print_row(*cells: object) -> None:
    print(f"| {' | '.join(map(str, cells))} |", flush=True)
