from django.urls import path

from timetabler.browsing import views

app_name = "browsing"
urlpatterns = [path("search/", views.search, name="search")]
