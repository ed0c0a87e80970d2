"""Every route. Each view declares who may use it: see `timetabler.accounts.access`."""

from django.urls import include, path

from timetabler.imports import urls as imports
from timetabler.plans import urls as plans
from timetabler.runs.views.health import healthz

urlpatterns = [
    path("", include("timetabler.accounts.urls")),
    path("", include(([*plans.urlpatterns, *imports.urlpatterns], plans.app_name))),
    path("plans/<int:plan_id>/runs/", include("timetabler.runs.urls")),
    path(
        "plans/<int:plan_id>/timetables/<int:timetable_id>/", include("timetabler.timetables.urls")
    ),
    path("healthz", healthz, name="healthz"),
]
