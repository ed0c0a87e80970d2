"""Every route. Each view declares who may use it: see `timetabler.accounts.access`.

The API's routes declare a token's role instead: see `timetabler.api.v1.access`.
"""

from django.urls import include, path

from timetabler.editing import urls as editing
from timetabler.imports import urls as imports
from timetabler.plans import urls as plans
from timetabler.publishing.views.releases import releases
from timetabler.registry import KINDS, optional_part_of
from timetabler.runs.views.errors import server_error
from timetabler.runs.views.health import healthz
from timetabler.runs.views.queue import queue_page
from timetabler.season import urls as season
from timetabler.timetables import urls as timetables
from timetabler.timetables.comparing import compare
from timetabler.timetables.history import index
from timetabler.whatifs import urls as whatifs
from timetabler.workspace import urls as workspace

handler500 = server_error

TIMETABLE = "plans/<int:plan_id>/timetables/<int:timetable_id>/"

# A plan's tabs share one namespace, whichever package serves them.
plan_pages = [
    path("plans/<int:plan_id>/timetables/", index, name="timetables"),
    path("plans/<int:plan_id>/timetables/compare/", compare, name="compare"),
    path("plans/<int:plan_id>/releases/", releases, name="releases"),
    *plans.urlpatterns,
    *imports.urlpatterns,
    *season.plan_pages,
    *whatifs.plan_pages,
]
for kind in KINDS:
    plan_pages += optional_part_of(kind, "urls:plan_pages", list) or []

urlpatterns = [
    path("", include("timetabler.accounts.urls")),
    path("", include((plan_pages, plans.app_name))),
    path("", include("timetabler.publishing.urls")),
    path("", include("timetabler.link_requests.urls")),
    path("", include("timetabler.signon.urls")),
    path("plans/<int:plan_id>/runs/", include("timetabler.runs.urls")),
    path(TIMETABLE, include((timetables.urlpatterns + workspace.timetable_pages, "timetables"))),
    path(TIMETABLE, include((editing.urlpatterns + workspace.editing_pages, "editing"))),
    path(TIMETABLE, include(workspace)),
    path(TIMETABLE, include("timetabler.browsing.urls")),
    path(TIMETABLE, include("timetabler.whatifs.urls")),
    path(f"{TIMETABLE}reports/", include("timetabler.timetables.reports.urls")),
    path("", include("timetabler.departments.urls")),
    path(f"{TIMETABLE}layouts/", include("timetabler.exports.urls")),
    path("tokens/", include("timetabler.api.urls")),
    path("api/v1/", include("timetabler.api.v1.urls")),
    path("queue/", queue_page, name="queue"),
    path("healthz", healthz, name="healthz"),
]
for kind in KINDS:
    urlpatterns += optional_part_of(kind, "urls:urlpatterns", list) or []
