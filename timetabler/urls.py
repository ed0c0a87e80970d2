"""Every route. Each view declares who may use it: see `timetabler.accounts.access`."""

from django.urls import include, path

urlpatterns = [
    path("", include("timetabler.accounts.urls")),
    path("", include("timetabler.plans.urls")),
]
