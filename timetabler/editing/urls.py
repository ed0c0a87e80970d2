from django.urls import path

from timetabler.editing import views

app_name = "editing"
urlpatterns = [
    path("draft/", views.open_draft, name="open"),
    path("edit/", views.editor, name="editor"),
    path("edit/status/", views.status, name="status"),
    path("edit/preview/", views.preview, name="preview"),
    path("edit/panel/", views.panel, name="panel"),
    path("edit/change/", views.change, name="change"),
    path("history/", views.history, name="history"),
]
