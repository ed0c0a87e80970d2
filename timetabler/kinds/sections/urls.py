"""The routes that only course sections have."""

from django.urls import path

from timetabler.kinds.sections import views

COURSES = "plans/<int:plan_id>/courses/"

plan_pages = [
    path(COURSES, views.courses, name="courses"),
    path(f"{COURSES}new/", views.add_course, name="courses_add"),
    path(f"{COURSES}<int:row_id>/edit/", views.edit_course, name="courses_edit"),
    path(f"{COURSES}delete/", views.delete_course, name="courses_delete"),
]
