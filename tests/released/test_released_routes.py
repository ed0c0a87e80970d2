"""Every route of release 0.1 answers as it did, on the data that the release stored.

The recorded visits also redo and undo the stored edits, adopt and take back the stored what-ifs,
and use the remembered mapping. A page may gain fields, and a download columns and settings.
"""

import json
from pathlib import Path

from tests.released.corrections import NEW_EXAMPLES, correct

VISITS = Path(__file__).with_name("0.1") / "visits.jsonl"
RENAMED_TABLES = {"runs_strand": "runs_search"}


def in_released_columns(rows, headings):
    places = [rows[0].index(heading) for heading in headings if heading in rows[0]]
    return [[row[place] for place in places] for row in rows]


def table_differences(released, now):
    for name, rows in released.items():
        found = in_released_columns(now.get(name, [[]]), rows[0])
        if name == "settings.csv":
            names = {row[0] for row in rows}
            found = [row for row in found if row and row[0] in names]
        if found != rows:
            yield f"{name} was {rows}, and is {found}"


def differences(released, now):
    for key in ("status", "type", "at_sign_in", "accepted", "scores", "lines"):
        if released.get(key) != now.get(key):
            yield f"{key} was {released.get(key)}, and is {now.get(key)}"
    if lost := set(released.get("fields", ())) - set(now.get("fields", ())):
        yield f"the page has lost the fields {sorted(lost)}"
    written = {RENAMED_TABLES.get(table, table) for table in released.get("written", ())}
    if unwritten := written - set(now.get("written", ())):
        yield f"nothing was stored in {sorted(unwritten)}"
    if "timetables_snapshot" in set(now.get("written", ())) - written:
        yield "the stored snapshot no longer matches its plan"
    yield from table_differences(released.get("tables", {}), now.get("tables", {}))


def test_every_recorded_request_gets_its_recorded_answer(python):
    steps = [json.loads(line) for line in VISITS.read_text().splitlines()]
    answers = python("-m", "tests.released.browser", VISITS).splitlines()
    found = []
    for line, (step, answer) in enumerate(zip(steps, answers, strict=True), 1):
        address = step["request"].get("get") or step["request"].get("post")
        correct(line, step["answer"])
        now = json.loads(answer)
        if line in NEW_EXAMPLES:
            del step["answer"]["tables"]["download"][1:], now["tables"]["download"][1:]
        for difference in differences(step["answer"], now):
            found.append(f"{VISITS.name}, line {line}, {address}: {difference}")
    assert not found, "\n".join(found[:20])
