from django.urls import path

from timetabler.link_requests import views

app_name = "link_requests"
urlpatterns = [path("public/<slug:token>/link/", views.ask, name="ask")]
