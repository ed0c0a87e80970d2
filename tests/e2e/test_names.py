"""Names from the preview's tick to the door, and out of the database's files again."""

import sqlite3
import subprocess
from contextlib import closing

from playwright.sync_api import expect

from tests.e2e import steps
from tests.e2e.test_backups import timetabler

SURNAMES = ["Abara", "Featherstonehaugh", "Kwiatkowska", "Ölander", "van der Berg", "Zwicky"]
STUDENTS = 300
TRACES = "Ottoline|Kwiatkowska|students\\.example"


def files_with_traces(folder):
    """In another process, since closing a file here would drop this one's SQLite locks."""
    command = ["grep", "--recursive", "--files-with-matches", "-E", TRACES, folder]
    return subprocess.run(command, capture_output=True, text=True).stdout.split()


def write_plan(folder):
    people = (
        f'{n:04},"{SURNAMES[n % 6]}, Ottoline {n}",o{n}@students.example.edu,LAW101\n'
        for n in range(1, STUDENTS)
    )
    tables = {
        "entries": f"Student ID,Name,Email,Course\n{''.join(people)}0300,Bo Ray,bo.ray,LAW101\n",
        "periods": "period,date,start,minutes\nP1,2030-01-07,09:00,180\n",
        "rooms": "room,seats\nGreat Hall,200\nGym,120\n",
        "settings": "setting,value\nsplit_by_surname,yes\n",
        "timetable": "exam,period,room,seats\nLAW101,P1,Great Hall,180\nLAW101,P1,Gym,120\n",
    }
    for name, text in tables.items():
        (folder / f"{name}.csv").write_text(text, encoding="utf-8")
    return [folder / f"{name}.csv" for name in tables]


def test_names_are_kept_printed_backed_up_and_erased(page, server, tmp_path):
    steps.link(page, "New plan").click()
    page.get_by_label("Name").fill("Named")
    steps.button(page, "Create plan").click()
    steps.preview(page, write_plan(tmp_path))
    assert files_with_traces(server.data_dir) == []
    for label, table in (("Keep the names", "Names"), ("Keep the e-mail addresses", "Addresses")):
        page.get_by_label(label).check()
        expect(page.get_by_role("rowheader", name=table)).to_be_visible()
    expect(page.get_by_text("for 0300, the address is 'bo.ray'")).to_be_visible()
    steps.accessible(page)
    steps.button(page, "Import").click()
    expect(page.get_by_text("300 names, 299 addresses")).to_be_visible()

    steps.open_step(page, "Data", "Names")
    steps.accessible(page)
    page.get_by_role("link", name="With an e-mail address").click()
    steps.link(page, "0300").click()
    page.get_by_label("E-mail address").fill("bo@students.example.edu")
    steps.accessible(page)
    steps.button(page, "Save").click()
    expect(page.get_by_role("cell", name="bo@students.example.edu")).to_be_visible()

    steps.open_timetable(page)
    page.goto(f"{page.url.partition('?')[0]}?view=person&find=Kwiatkowska")
    expect(page.get_by_text("Ottoline 2 Kwiatkowska")).to_be_visible()
    steps.publish(page)
    steps.open_step(page, "Exam day")
    doors = f"{page.url.partition('?')[0]}sheets/?room=Gym"
    page.goto(doors)
    expect(page.get_by_text("to Zwicky)")).to_be_visible()

    backup = tmp_path / "backup.sqlite3"
    assert timetabler("backup", backup, "--data-dir", server.data_dir).returncode == 0
    with closing(sqlite3.connect(backup)) as copy:
        query = "SELECT count(*) FROM people_contact WHERE address LIKE '%@students.example.edu'"
        assert copy.execute(query).fetchone() == (STUDENTS,)

    page.go_back()
    steps.open_step(page, "Data", "Names")
    steps.link(page, "Erase all…").click()
    assert files_with_traces(server.data_dir) != []
    steps.button(page, "Erase").click()
    expect(page.get_by_text("No names or addresses are kept")).to_be_visible()
    assert files_with_traces(server.data_dir) == []
    page.goto(doors)
    expect(page.get_by_text("only those listed below")).to_be_visible()
