from django.urls import path

from timetabler.editing import views

app_name = "editing"
urlpatterns = [
    path("draft/", views.open_draft, name="open"),
    path("history/", views.history, name="history"),
]
