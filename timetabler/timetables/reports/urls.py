from django.urls import path

from timetabler.timetables.reports import views

app_name = "reports"
urlpatterns = [
    path("", views.report, name="index"),
    path("<slug:slug>/", views.report, name="report"),
]
