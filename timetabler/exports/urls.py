from django.urls import path

from timetabler.exports import views

app_name = "exports"
urlpatterns = [
    path("new/", views.new, name="new"),
    path("<int:layout_id>/", views.edit, name="edit"),
    path("<int:layout_id>/delete/", views.delete, name="delete"),
    path("<int:layout_id>/download.csv", views.download, name="download"),
]
