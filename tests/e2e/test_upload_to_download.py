from playwright.sync_api import expect

from solver.exams.scorer import score
from tests.e2e import steps
from tests.kinds import read_exams
from timetabler.kinds.exams.timetable_csv import read_timetable


def test_a_short_run_beside_a_long_one(page, tmp_path):
    steps.make_plan(page, "January exams", steps.write_tables(tmp_path))
    problem = read_exams(tmp_path)
    outcome = f"{len(problem.exams)} exams placed; nobody has a clash"

    steps.start_run(page, "1 hour")
    long_run, headline = page.url, page.locator(".headline")
    expect(page.locator("#best .tile").first).to_be_visible(timeout=steps.COMPILING)
    expect(headline).to_contain_text("left")
    expect(headline).not_to_have_text(headline.inner_text())
    expect(page.locator("svg.chart")).to_be_visible()

    steps.start_run(page, "2 seconds")
    steps.await_state(page, "finished")
    expect(page.get_by_text("Every hard rule is kept")).to_be_visible()
    expect(page.locator("#outcome h2")).to_have_text(outcome)
    steps.button(page, "More").click()
    file = steps.download(page, tmp_path / "download")
    scored = score(problem, read_timetable(problem, file.read_bytes(), "download"))
    assert scored.feasible
    shown = page.locator(".key-figures .number").all_inner_texts()
    assert shown == [f"{figure.people:,}" for figure in scored.figures[:4]]

    student = problem.exams[0].students[0]
    page.goto(f"{page.url}?q={student}")
    for exam in problem.exams:
        if student in exam.students:
            expect(page.get_by_text(exam.title).first).to_be_visible()

    page.goto(long_run)
    expect(headline).to_contain_text("left")
    page.get_by_role("button", name="Stop and keep the best").click()
    steps.await_state(page, "stopped")
    expect(page.locator("#outcome h2")).to_have_text(outcome)
    expect(page.locator("#state-solve")).to_have_text("2 runs")

    steps.open_step(page, "Solve")
    expect(page.locator("svg.chart .name")).to_have_text(["Run 2", "Run 1"])
