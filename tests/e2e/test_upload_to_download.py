from playwright.sync_api import expect

from solver.exams.scorer import score
from tests.e2e import steps
from tests.kinds import read_exams
from timetabler.kinds.exams.timetable_csv import read_timetable


def test_a_short_run_beside_a_long_one(page, tmp_path):
    steps.make_plan(page, "January exams", steps.write_tables(tmp_path))
    problem = read_exams(tmp_path)

    steps.start_run(page, "1 hour")
    long_run, headline = page.url, page.locator(".headline")
    expect(page.locator("#grid li").first).to_be_visible(timeout=steps.COMPILING)
    expect(headline).to_contain_text("left")
    expect(headline).not_to_have_text(headline.inner_text())
    expect(page.locator("svg.chart")).to_be_visible()

    steps.start_run(page, "2 seconds")
    steps.await_state(page, "finished")
    expect(page.get_by_text("Every hard rule is kept")).to_be_visible()
    file = steps.download(page, tmp_path / "download")
    scored = score(problem, read_timetable(problem, file.read_bytes(), "download"))
    assert scored.feasible
    shown = page.locator("#summary .stat-value").all_inner_texts()
    assert shown == [f"{figure.people:,}" for figure in scored.figures[:4]]

    student = problem.exams[0].students[0]
    page.get_by_label("Search the timetable").fill(student)
    own = sum(student in exam.students for exam in problem.exams)
    expect(page.locator("#grid li")).to_have_count(own)

    page.goto(long_run)
    expect(headline).to_contain_text("left")
    page.get_by_role("button", name="Stop and keep the best").click()
    steps.await_state(page, "stopped")
    expect(page.locator("#grid li")).to_have_count(len(problem.exams))

    steps.open_step(page, "Solve")
    expect(page.locator("svg.chart .name")).to_have_text(["Run 2", "Run 1"])
