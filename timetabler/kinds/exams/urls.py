"""The routes that only exams have."""

from django.urls import include, path

from timetabler.kinds.exams import pinning, rule_views, views

plan_pages = [
    path("plans/<int:plan_id>/rules/exams/", rule_views.exams_meant, name="exams_meant"),
    path("plans/<int:plan_id>/rules/last-days/", rule_views.spare_last_days, name="rotation"),
    path("plans/<int:plan_id>/periods/make/", views.make_periods, name="make_periods"),
    path("plans/<int:plan_id>/periods/meant/", views.periods_meant, name="periods_meant"),
    path("plans/<int:plan_id>/department/periods/", views.periods_asked, name="periods_asked"),
    path("plans/<int:plan_id>/exams/<int:exam_id>/", views.exam_detail, name="exam"),
    path("plans/<int:plan_id>/exams/<int:exam_id>/pin/", views.pin, name="pin"),
]
urlpatterns = [
    path(
        "plans/<int:plan_id>/timetables/<int:timetable_id>/pin/",
        pinning.pin_timetable,
        name="pin_timetable",
    ),
    path(
        "plans/<int:plan_id>/timetables/<int:timetable_id>/exam-day/",
        include("timetabler.kinds.exams.examday.urls"),
    ),
]
