from django.urls import path

from timetabler.timetables.reports import print_views, views

app_name = "reports"
urlpatterns = [
    path("", print_views.hub, name="index"),
    path("print/<slug:by>/", print_views.printout, name="print"),
    path("<slug:slug>/", views.report, name="report"),
]
