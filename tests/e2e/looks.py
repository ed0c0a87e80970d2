"""What can be wrong with the look of the page that is open."""

from pathlib import Path

from axe_playwright_python.sync_playwright import Axe

LAPTOP = {"width": 1366, "height": 850}
DESKTOP = {"width": 1920, "height": 1080}
PHONE = {"width": 390, "height": 844}

TEXT_FAULTS = Path(__file__).with_name("text_faults.js").read_text(encoding="utf-8")

# Axe takes seconds over a long list, whose later rows and sheets are made like its first.
REPEATS = ["tbody > tr:nth-child(n + 7)", ".paper:nth-of-type(n + 5)"]


def text_faults(page):
    """Text that overflows, overlaps, breaks inside a word, or is cut short without a title."""
    return page.evaluate(TEXT_FAULTS)


def axe_faults(page, only=None):
    """Every violation that axe finds, however slight, of all its rules or of `only` these."""
    options = {"resultTypes": ["violations"], "reporter": "no-passes"}
    if only:
        options["runOnly"] = only
    found = Axe().run(page, {"exclude": REPEATS}, options).response["violations"]
    return [f"{each['id']}: {each['nodes'][0]['html'][:200]}" for each in found]
