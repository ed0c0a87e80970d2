"""The workspace's routes. Those that are older than it keep the names that they had."""

from django.urls import path

from timetabler.workspace import changing, colleagues, ruling, views

app_name = "workspace"
urlpatterns = [
    path("parts/", views.parts, name="parts"),
    path("parts/rooms/", views.rooms, name="rooms"),
    path("parts/alternatives/", views.alternatives, name="alternatives"),
    path("add-rule/", ruling.add_rule, name="add_rule"),
    path("news/", colleagues.news, name="news"),
]

timetable_pages = [path("", views.page, name="detail")]
editing_pages = [
    path("edit/", views.editor, name="editor"),
    path("edit/status/", views.status, name="status"),
    path("edit/preview/", views.preview, name="preview"),
    path("edit/panel/", views.panel, name="panel"),
    path("edit/change/", changing.change, name="change"),
]
