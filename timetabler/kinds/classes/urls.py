"""The routes that only weekly classes have."""

from django.urls import path

from timetabler.kinds.classes import views

plan_pages = [path("plans/<int:plan_id>/convert/", views.convert, name="convert")]
