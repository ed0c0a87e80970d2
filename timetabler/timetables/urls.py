from django.urls import path

from timetabler.timetables import history, views

app_name = "timetables"
urlpatterns = [
    path("manage/", history.manage, name="manage"),
    path("work-on/", history.work_on, name="work_on"),
    path("broken-rules/", views.breaches, name="breaches"),
    path("advice/", views.advice, name="advice"),
    path("figures/<slug:rule>/", views.figure, name="figure"),
    path("download.csv", views.download, name="download"),
]
