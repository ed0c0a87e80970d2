"""Nottingham, from its tables to room sheets, with made-up invigilators and arrangements."""

import csv
import os
import random
import re
import shutil
import subprocess
from collections import Counter, defaultdict
from itertools import pairwise

from playwright.sync_api import expect

from tests.e2e import steps
from tests.e2e.steps import accessible, button, link


def table(path):
    with path.open(encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


def with_arrangements(source, folder):
    """One student in twenty has extra time, and one of those in five also needs another room."""
    shutil.copytree(source, folder, copy_function=shutil.copyfile)
    folder.chmod(0o700)
    students = sorted({row["student"] for row in table(folder / "enrolments.csv")})
    chosen = random.Random(1).sample(students, len(students) // 20)
    rooms = ["separate", *["small-group"] * 4, *[""] * 20]
    rows = [
        (who, ("25%", "10 min/h", "50%")[at % 3], rooms[at % 25]) for at, who in enumerate(chosen)
    ]
    halls = [(r["room"], r["seats"], r["unavailable"], "") for r in table(folder / "rooms.csv")]
    halls += [(f"OWN{n}", 1, "", "separate") for n in range(4)]
    halls += [(f"GROUP{n}", 10, "", "small-group") for n in range(2)]
    for name, lines in {
        "arrangements": [("student", "extra_time", "room"), *rows],
        "rooms": [("room", "seats", "unavailable", "features"), *halls],
    }.items():
        with (folder / f"{name}.csv").open("w", newline="") as file:
            csv.writer(file).writerows(lines)
    return {who: room for who, _, room in rows}


def assert_never_twice_at_once(rows, *who):
    spans = defaultdict(list)
    for row in ({name.lower(): cell for name, cell in each.items()} for each in rows):
        spans[row["date"], *(row[name] for name in who)].append((row["start"], row["end"]))
    assert all(a[1] <= b[0] for own in spans.values() for a, b in pairwise(sorted(own)))


def assert_every_page_is_headed(page, folder):
    """On both sizes of paper, each printed page is one that the server made, with its heading."""
    headers = [header.split() for header in page.locator(".paper > header").all_text_contents()]
    assert any(re.search(r"Page 2 of \d", " ".join(words)) for words in headers)
    for size in ("A4", "Letter"):
        path = f"{folder}/{page.locator('h1').inner_text()} {size}.pdf"
        page.pdf(path=path, format=size)
        text = subprocess.check_output(["pdftotext", "-raw", path, "-"], text=True)
        for words, printed in zip(headers, text.split("\f")[:-1], strict=True):
            assert "".join(printed.split()).startswith("".join(words))


def test_from_timetable_to_roster_to_paper(page, tmp_path, shared, need):
    need(shutil.which("pdftotext"), "install poppler-utils")
    folder = tmp_path / "nottingham"
    arranged = with_arrangements(shared / "data" / "nottingham", folder)
    steps.make_plan(page, "Nottingham", sorted(folder.iterdir()))
    steps.open_step(page, "Data", "Arrangements")
    accessible(page)
    steps.start_run(page, "8 seconds")
    steps.await_valid_timetable(page)
    link(page, "Publish…").click()
    button(page, "Publish as release 1").click()
    steps.open_step(page, "Exam day")
    exam_day = page.url
    accessible(page)
    link(page, "Invigilation").click()
    page.get_by_label("Senior invigilators").fill("\n".join(f"Senior {n}" for n in range(40)))
    page.get_by_label("Other invigilators").fill("\n".join(f"Invigilator {n}" for n in range(110)))
    accessible(page)
    button(page, "Make the roster").click()
    steps.await_valid_timetable(page)
    accessible(page)
    button(page, "More").click()
    roster = table(steps.download(page, tmp_path / "roster"))
    assert_never_twice_at_once(roster, "person")

    page.goto(exam_day)
    link(page, "Every student\N{RIGHT SINGLE QUOTATION MARK}s seat").click()
    seats = table(steps.download(page, tmp_path / "seats", "CSV"))
    enrolled = {(row["student"], row["exam"]) for row in table(folder / "enrolments.csv")}
    assert sorted((row["Student"], row["Exam"]) for row in seats) == sorted(enrolled)
    assert_never_twice_at_once(seats, "room", "seat")
    assert_never_twice_at_once(seats, "student")
    sizes = {
        row["room"]: (int(row["seats"]), row["features"]) for row in table(folder / "rooms.csv")
    }
    for row in seats:
        size, purpose = sizes[row["Room"]]
        assert (int(row["Seat"]) <= size, purpose) == (True, arranged.get(row["Student"], ""))
    staffed = Counter((row["date"], row["start"], row["duty"]) for row in roster)
    filled = Counter((row["Date"], row["Start"], row["Room"]) for row in seats)
    assert staffed == {room: max(min(2, many), -(-many // 50)) for room, many in filled.items()}
    led = {(row["date"], row["start"], row["duty"]) for row in roster if "Senior" in row["person"]}
    assert led == set(filled)

    page.goto(exam_day)
    papers = os.environ.get("TIMETABLER_SCREENSHOTS", tmp_path)
    page.add_init_script("window.print = () => { document.body.dataset.printed = 'yes'; }")
    day, start, room = max(filled, key=filled.get)
    page.goto(f"{exam_day}?day={day}")
    cell = page.locator(f'td a[href*="{start}:00&room={room}#"]')
    expect(cell.locator("b")).to_have_text(str(filled[day, start, room]))
    cell.click()
    expect(page.locator("body")).to_have_attribute("data-printed", "yes")
    expect(page.locator(".invigilator").first).to_contain_text(re.compile(r"Senior \d+"))
    for header in page.locator(".paper > header").all_text_contents():
        assert re.search(rf"(?s){room}.* 1995, {start}.*Page .*Release 1, published", header)
    accessible(page)
    assert_every_page_is_headed(page, papers)

    steps.open_step(page, "Reports")
    accessible(page)
    link(page, re.compile("^Master timetable, The whole season")).click()
    expect(page.locator("body")).to_have_attribute("data-printed", "yes")
    assert_every_page_is_headed(page, papers)
