"""These routes join the `plans` namespace, since the Upload tab is one of a plan's own."""

from django.urls import path

from timetabler.imports import views

_ONE = "plans/<int:plan_id>/upload/<uuid:upload_id>/"

urlpatterns = [
    path("plans/<int:plan_id>/upload/", views.choose, name="upload"),
    path(_ONE, views.preview, name="upload_preview"),
    path(f"{_ONE}submit/", views.submit, name="upload_submit"),
    path(f"{_ONE}cancel/", views.cancel, name="upload_cancel"),
]
