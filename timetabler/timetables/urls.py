from django.urls import path

from timetabler.timetables import views

app_name = "timetables"
urlpatterns = [
    path("manage/", views.manage, name="manage"),
    path("broken-rules/", views.breaches, name="breaches"),
    path("advice/", views.advice, name="advice"),
    path("figures/<slug:rule>/", views.figure, name="figure"),
    path("download.csv", views.download, name="download"),
]
