from django.urls import path

from timetabler.season import overview, views

plan_pages = [
    path("plans/<int:plan_id>/", overview.overview, name="detail"),
    path("plans/<int:plan_id>/next/", overview.next_step, name="next"),
    path("plans/<int:plan_id>/states/", views.states, name="states"),
    path("plans/<int:plan_id>/solve/", views.solve, name="solve"),
    path("plans/<int:plan_id>/timetable/", views.timetable, name="timetable"),
    path("plans/<int:plan_id>/reports/", views.reports, name="reports"),
    path("plans/<int:plan_id>/day/", views.day, name="day"),
]
