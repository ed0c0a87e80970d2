"""Uploads in a browser, with the real broker and the import worker."""

import time
import zipfile
from contextlib import suppress
from pathlib import Path

import psutil
from playwright.sync_api import expect

from tests.e2e import steps
from tests.e2e.server import wait_until
from timetabler.cli.launcher.services import STEADY_SECONDS


def import_workers(server):
    found = []
    for child in server.children():
        with suppress(psutil.NoSuchProcess):
            if "timetabler.imports.celery" in child.cmdline():
                found.append(child)
    return found


def test_the_launcher_starts_its_import_worker_again(server):
    (worker,) = import_workers(server)
    assert worker.ppid() == server.process.pid
    wait_until(lambda: time.time() - worker.create_time() > STEADY_SECONDS + 2)
    worker.kill()
    (restarted,) = wait_until(lambda: [each for each in import_workers(server) if each != worker])
    assert restarted.ppid() == server.process.pid


def test_a_wipe_must_be_agreed_and_is_undone_by_the_worker(page, tmp_path):
    whole, late = tmp_path / "whole.csv", tmp_path / "late.csv"
    rows = (f"S{n:06},MATH{100 + (n + k) % 30}\n" for n in range(7000) for k in range(3))
    whole.write_text("student,exam\n" + "".join(rows))
    late.write_text("student,exam\nS900001,MATH100\nS900002,MATH101\n")
    steps.make_plan(page, "Late", [whole])

    steps.preview(page, [late])
    expect(page.get_by_label("Add to the enrolments")).to_be_checked()
    page.get_by_label("Replace the enrolments").click()
    agreement = page.get_by_label("Yes, remove 21,000 of the 21,000 enrolments")
    expect(agreement).to_be_visible()
    steps.button(page, "Import").click()
    expect(page.get_by_text("Nothing was imported.")).to_be_visible()
    steps.accessible(page)
    agreement.check()
    steps.button(page, "Import").click()
    expect(page.get_by_text("The plan now has 2 enrolments")).to_be_visible()

    steps.accessible(page)
    steps.button(page, "Undo").click()
    expect(page.get_by_text("Undid change 2.")).to_be_visible()
    steps.open_step(page, "Data", "History")
    expect(page.get_by_role("row", name="21,000 removed")).to_contain_text("Undone")
    steps.accessible(page)
    steps.link(page, "Undo change 1").click()
    expect(page.get_by_text("Everything done since is taken back too")).to_be_visible()
    steps.accessible(page)
    steps.link(page, "Enrolments").click()
    expect(page.get_by_text("of 21,000")).to_be_visible()


def test_a_large_export_is_settled_imported_and_remembered(page, server, tmp_path):
    rows = (
        f"{n:06},Name {n},MATH,{100 + n % 7},{('RE', 'RE', 'DD', 'ZQ')[n % 4]}\n"
        for n in range(12_000)
    )
    file = tmp_path / "export.csv"
    file.write_text("Student ID,Name,Subject,Course Number,Status\n" + "".join(rows))

    steps.make_plan(page, "Export", steps.write_tables(tmp_path, students=100)[2:3])
    steps.preview(page, [file])
    expect(page.get_by_role("checkbox", name="RE")).to_be_checked()
    expect(page.get_by_role("checkbox", name="DD")).not_to_be_checked()
    expect(page.get_by_role("button", name="Import", exact=True)).to_have_count(0)
    page.get_by_role("group", name="ZQ").get_by_label("Count").check()
    page.get_by_role("button", name="Read again").click()
    page.get_by_role("button", name="Import", exact=True).click()
    expect(page.get_by_text("The plan now has 9,000 enrolments")).to_be_visible()

    steps.preview(page, [file])
    expect(page.get_by_text("Mapping remembered")).to_be_visible()
    expect(page.get_by_role("checkbox", name="ZQ")).to_be_checked()
    page.get_by_role("button", name="Cancel").click()
    expect(page.get_by_text("its files are erased")).to_be_visible()


def test_questions_about_a_zipped_folder_are_answered(page, tmp_path):
    cases = Path(__file__).parents[1] / "cases"
    steps.make_plan(page, "Questions", [cases / "rooms-file-ignored" / "enrolments.csv"])
    with zipfile.ZipFile(tmp_path / "winter.zip", "w") as archive:
        archive.write(cases / "periods-without-dates" / "periods.csv", "periods.csv")
        archive.write(cases / "row-id-as-student" / "Invigilator.csv", "Invigilator.csv")
        archive.write(cases / "head-count-as-student" / "course_list.csv", "course_list.csv")
        archive.writestr("map.pdf", "%PDF")
    steps.preview(page, [tmp_path / "winter.zip"])
    expect(page.get_by_text("not read: map.pdf in winter.zip")).to_be_visible()
    steps.accessible(page)

    page.get_by_label("First day").fill("2027-01-11")
    page.get_by_label("None of these: leave the file out").check()
    steps.button(page, "Read again").click()
    expect(page.get_by_text("Monday 11 January 2027 to Monday 18 January 2027")).to_be_visible()
    steps.button(page, "Import").click()
    expect(page.get_by_text("Imported.")).to_be_visible()
    page.goto(f"{page.url}exams/")
    torts = page.get_by_role("row", name="Torts")  # which has a head count and no enrolments
    expect(torts.get_by_role("cell", name="40", exact=True)).to_be_visible()
    expect(page.get_by_text("Needs 25 seats, with 3 enrolled")).to_be_visible()
    steps.accessible(page)
