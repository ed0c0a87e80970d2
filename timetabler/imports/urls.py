"""These routes join the `plans` namespace, since Upload, Names and History are tabs of a plan."""

from django.urls import path

from timetabler.imports import copy_views, export_views, history_views, views
from timetabler.imports.contacts import views as contacts

_ONE = "plans/<int:plan_id>/upload/<uuid:upload_id>/"

urlpatterns = [
    path("plans/<int:plan_id>/upload/", views.choose, name="upload"),
    path(_ONE, views.preview, name="upload_preview"),
    path(f"{_ONE}submit/", views.submit, name="upload_submit"),
    path(f"{_ONE}cancel/", views.cancel, name="upload_cancel"),
    path("plans/<int:plan_id>/names/", contacts.names, name="names"),
    path("plans/<int:plan_id>/names/edit/", contacts.edit, name="name_edit"),
    path("plans/<int:plan_id>/names/erase/", contacts.erase, name="names_erase"),
    path("plans/<int:plan_id>/export/", export_views.export, name="export"),
    path("plans/<int:plan_id>/copy/", copy_views.copy, name="copy"),
    path("plans/<int:plan_id>/history/", history_views.history, name="history"),
    path("plans/<int:plan_id>/history/<int:number>/undo/", history_views.undo, name="undo"),
    path("plans/<int:plan_id>/history/clear/", history_views.clear, name="history_clear"),
]
