"""The page of a plan's courses, and adding, changing and deleting one."""

from collections import Counter, defaultdict
from typing import NamedTuple

from django.contrib import messages
from django.db.models import Count
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse

from solver.core.errors import ProblemError
from timetabler.accounts.access import signed_in_user
from timetabler.accounts.models import Role
from timetabler.kinds.sections.course_shapes import has_shape, shape_of
from timetabler.kinds.sections.forms.courses import CourseForm, DeleteCourseForm
from timetabler.kinds.sections.holding import STORAGE, outlines, rows_in
from timetabler.kinds.sections.tables.rules import RULES
from timetabler.kinds.sections.tables.sections import SECTIONS, course_of
from timetabler.kinds.sections.tables.students import COHORTS, REQUESTS
from timetabler.kinds.sections.words import part_in_words
from timetabler.listing import Column, RowListing
from timetabler.plans.access import plan_view
from timetabler.plans.cell_words import titled
from timetabler.plans.models import Plan, Record
from timetabler.plans.views.editing import change
from timetabler.plans.views.forms import posted
from timetabler.tables.table import Values

TAB = "courses"
MOST_PARTS_SHOWN = 6


class CourseLine(NamedTuple):
    code: str
    title: str
    parts: str
    sections: int
    students: int


@plan_view(Role.VIEWER)
def courses(request: HttpRequest, plan: Plan) -> HttpResponse:
    _require_sections(plan)
    by_course = defaultdict(list)
    row_ids: dict[str, int] = {}
    for row_id, row in outlines(plan).items():
        by_course[course_of(row)].append(row)
        row_ids.setdefault(course_of(row), row_id)
    of_courses = STORAGE.query(plan, RULES).exclude(cells__course="")
    rules = [STORAGE.values(RULES, record) for record in of_courses]
    asking = _students_asking(plan)
    lines = []
    for code, rows in by_course.items():
        parts = [part_in_words(part) for part in shape_of(code, rows, rules).parts]
        words = " · ".join(parts[:MOST_PARTS_SHOWN])
        if len(parts) > MOST_PARTS_SHOWN:
            words += f" and {len(parts) - MOST_PARTS_SHOWN:,} more"
        lines.append(CourseLine(code, rows[0]["title"], words, len(rows), asking[code]))

    def edit_link(line: CourseLine) -> str:
        return reverse("plans:courses_edit", args=[plan.pk, row_ids[line.code]])

    columns = [
        Column(
            "Course",
            lambda line: titled(line.code, line.title),
            order=("code",),
            wraps=True,
            link=edit_link if signed_in_user(request).member.can_schedule else None,
        ),
        Column("Parts", lambda line: line.parts, wraps=True),
        Column(
            "Sections",
            lambda line: line.sections,
            order=("sections",),
            numeric=True,
            link=lambda line: _sections_url(plan, by_course[line.code][0]),
        ),
    ]
    if asking:
        columns.append(
            Column("Students", lambda line: line.students, order=("students",), numeric=True)
        )
    listing = RowListing(TAB, columns, search=()).page(lines, request.GET)
    return render(request, "sections/courses.html", {"plan": plan, "tab": TAB, "listing": listing})


@plan_view(Role.SCHEDULER)
def add_course(request: HttpRequest, plan: Plan) -> HttpResponse:
    _require_sections(plan)
    return change(request, CourseForm(posted(request), plan, table=TAB), TAB, "Add a course")


@plan_view(Role.SCHEDULER)
def edit_course(request: HttpRequest, plan: Plan, row_id: int) -> HttpResponse:
    """A course is found by the id of one of its sections."""
    record = _section(plan, row_id)
    row = STORAGE.values(SECTIONS, record)
    code = course_of(row)
    if not has_shape([each for each in rows_in(plan, SECTIONS) if course_of(each) == code]):
        context = {"plan": plan, "tab": TAB, "code": code, "row_id": row_id}
        context["sections_url"] = _sections_url(plan, row)
        return render(request, "sections/listed_course.html", context)
    form = CourseForm(posted(request), plan, table=TAB, rows=[record])
    return change(request, form, TAB, f"Change {code}", row_id=row_id)


@plan_view(Role.SCHEDULER)
def delete_course(request: HttpRequest, plan: Plan) -> HttpResponse:
    row_id = request.GET.get("row", "")
    if not row_id.isdecimal() or len(row_id) > 17:
        raise Http404
    try:
        form = DeleteCourseForm(
            posted(request), plan, table=TAB, rows=[_section(plan, int(row_id))]
        )
    except ProblemError as error:
        messages.error(request, f"Nothing was deleted: {error}")
        return redirect("plans:courses", plan.pk)
    return change(request, form, TAB, f"Delete {form.code}?")


def _require_sections(plan: Plan) -> None:
    if plan.kind != STORAGE.schema.kind:
        raise Http404


def _section(plan: Plan, row_id: int) -> Record:
    return get_object_or_404(STORAGE.query(plan, SECTIONS), pk=row_id)


def _sections_url(plan: Plan, row: Values) -> str:
    """Return the address of the list of the sections of this one's course."""
    query = {"with_course": row["course"]} if row["course"] else {"q": row["section"]}
    return reverse("plans:sections", args=[plan.pk], query=query)


def _students_asking(plan: Plan) -> Counter[str]:
    requests = STORAGE.query(plan, REQUESTS).order_by()
    by_course = requests.values(course=STORAGE.cell_text(REQUESTS, REQUESTS.column("course")))
    asking = Counter(dict(by_course.annotate(Count("pk")).values_list("course", "pk__count")))
    for cohort in rows_in(plan, COHORTS):
        asking.update(dict.fromkeys(cohort["courses"], cohort["size"]))
    return asking
