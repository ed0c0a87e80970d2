from django.urls import path

from timetabler.kinds.exams.examday import views

app_name = "examday"
urlpatterns = [
    path("", views.index, name="index"),
    path("sheets/", views.sheets, name="sheets"),
    path("invigilation/", views.invigilation, name="invigilation"),
    path("seats/", views.seats, name="seats"),
    path("alternatives/", views.alternatives, name="alternatives"),
]
