from django.urls import path

from timetabler.api import views

app_name = "tokens"
urlpatterns = [
    path("", views.token_list, name="list"),
    path("<int:token_id>/revoke/", views.revoke, name="revoke"),
]
