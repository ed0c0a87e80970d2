"""The routes that only exams have."""

from django.urls import include, path

urlpatterns = [
    path(
        "plans/<int:plan_id>/timetables/<int:timetable_id>/exam-day/",
        include("timetabler.kinds.exams.examday.urls"),
    ),
]
