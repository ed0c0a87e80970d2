from django.urls import path

from timetabler.whatifs import views

app_name = "whatifs"
urlpatterns = [
    path("what-if/", views.detail, name="detail"),
    path("what-if/add/<slug:slug>/", views.add, name="add"),
    path("what-if/remove/", views.remove, name="remove"),
    path("what-if/adopt/", views.adopt, name="adopt"),
]
