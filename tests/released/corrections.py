"""The recorded answers that were wrong or have moved, by line of the visits, with what is right."""

# The stored timetables of sections have three instructors in two places, and called that feasible.
CLASHES = [("S0 and S4", "x"), ("S8 and S10", "z"), ("S7 and S11", "y")]
SCORES_WITHOUT_CLASHES = (522, 529, 531, 533, 535, 536, 537, 538, 540, 542, 548)
REPORT_WITHOUT_CLASHES = 501
# The four students of the cohort Y1 were counted as none, or as one.
CLASSES_WITHOUT_COHORT = (312, 314)
CLASH_WITHOUT_COHORT = 328
# The form that starts a run has moved from the overview to Solve, and is posted where it was.
OVERVIEWS = (
    15, 16, 38, 42, 134, 186, 188, 262, 346, 389, 391, 393, 440, 517, 554, 556,
    558, 603, 671, 708, 710, 712,
)  # fmt: skip
# A run's page shows tiles. Its old search leads to the timetable's, which has those fields.
RUN_PAGES = (
    48, 50, 153, 176, 180, 181, 182, 268, 270, 365, 379, 383, 384, 385, 446, 448,
    536, 544, 548, 549, 550, 609, 611, 690, 698, 702, 703, 704, 762,
)  # fmt: skip
# Stopping a run deleted its checkpoints. They are now kept, so that it can be given longer.
STOPS = (182, 385, 550, 704)
# A roster's list "View" has become a link to the view by person, which `?by=person` still opens.
ROSTER_PAGES = (631, 633, 635, 637, 687)
# The templates of sections keep their columns, but take their examples from another sample.
NEW_EXAMPLES = (456, 457, 458, 459, 460)
# These reports of broken rules now name events by their titles, and slots by their times.
REWORDED = {
    119: {
        "A1": "Algebra (A1)",
        "B1": "Botany (B1)",
        "C1": "Café society (C1)",
        "D1": "Drama (D1)",
        "in P1": "on Mon 13 Jan at 09:00",
        "in P3": "on Mon 13 Jan at 17:00",
        "in P6": "on Tue 14 Jan at 17:00",
        "in P9": "on Wed 15 Jan at 17:00",
    },
    328: {"C0": "Choir (C0)", "in Mon1": "on Mon 06:00"},
    501: {"S0 may not meet in P0": "Topic 0 (S0) may not meet on Mon Wed 11:00\N{EN DASH}12:30"},
}


def correct(line, answer):
    """Change a recorded answer into the right one."""
    rows = answer.get("tables", {}).get("download")
    if line in SCORES_WITHOUT_CLASHES:
        ((timetable, snapshot, hard, cost),) = answer["scores"]
        answer["scores"] = [[timetable, snapshot, hard + len(CLASHES), cost]]
    elif line == REPORT_WITHOUT_CLASHES:
        rows[1:1] = [
            ["Hard rule", f"{pair} need {instructor} at the same time.", "1", ""]
            for pair, instructor in CLASHES
        ]
    elif line in CLASSES_WITHOUT_COHORT:
        (row,) = [row for row in rows if "C5" in row]
        row[-1] = "4"
    elif line == CLASH_WITHOUT_COHORT:
        rows[1][2] = "4"

    for old, new in REWORDED.get(line, {}).items():
        for row in rows:
            row[1] = row[1].replace(old, new)
    if line in STOPS:
        answer["written"].remove("runs_checkpoint")
    if line in OVERVIEWS:
        answer["fields"] = []
    elif line in RUN_PAGES:
        answer["fields"] = ["duration"]
    elif line in ROSTER_PAGES:
        answer["fields"].remove("by")
