from django.urls import path

from timetabler.runs.views import pages, stream

app_name = "runs"
urlpatterns = [
    path("new/", pages.start, name="start"),
    path("compare/", pages.compare, name="compare"),
    path("improve/<int:timetable_id>/", pages.improve, name="improve"),
    path("<int:number>/", pages.detail, name="detail"),
    path("<int:number>/stop/", pages.stop, name="stop"),
    path("<int:number>/longer/", pages.longer, name="longer"),
    path("<int:number>/progress/", stream.progress, name="progress"),
    path("<int:number>/best/", stream.best, name="best"),
    path("<int:number>/events/", stream.events, name="events"),
]
