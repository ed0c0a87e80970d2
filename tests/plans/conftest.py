import pytest

from timetabler.kinds.exams.models import Pin


@pytest.fixture
def full_plan(plan):
    """The small plan, with a row in every table and codes that are awkward to write."""
    exam = plan.exams.create(
        code='ÉCO 1 "B"',
        title="=SUM(A1), part 2",
        listed=True,
        position=9,
        features=["big screen"],
        staff=["Staff, One"],
    )
    exam.enrolments.create(student=plan.students.create(code="007"))
    plan.rooms.create(
        code="Old Hall", seats=9, position=2, features=["big screen"], unavailable=["P1", "P2"]
    )
    plan.rules.create(kind="before", exams=["ART1", exam.code])
    plan.rules.create(kind="consecutive", exams=["BIO1", "DAN1", "CHE1"], weight=5)
    plan.rules.create(kind="periods", exams=["ART1", "BIO1"], values=["P1", "P3"])
    plan.rules.create(kind="rooms", exams=[exam.code], values=["Old Hall"])
    art, first = plan.exams.get(code="ART1"), plan.periods.get(code="P1")
    Pin.objects.create(exam=art, period=first, rooms=["HALL", "LAB"])
    plan.absences.create(person="s5", periods=["P1"])
    plan.absences.create(person="Staff, One", role="staff", periods=["P1", "P6"])
    plan.journeys.create(origin="Block 1, East", destination="=North", minutes=0)
    plan.arrangements.create(student="s5", extra_time="10 min/h")
    return plan
