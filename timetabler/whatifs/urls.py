from django.urls import path

from timetabler.whatifs import views

app_name = "whatifs"
urlpatterns = [
    path("what-if/", views.detail, name="detail"),
    path("what-if/add/<slug:slug>/", views.add, name="add"),
    path("what-if/remove/", views.remove, name="remove"),
    path("what-if/repair/", views.repair, name="repair"),
    path("what-if/progress/", views.progress, name="progress"),
    path("what-if/adopt/", views.adopt, name="adopt"),
    path("what-if/discard/", views.discard, name="discard"),
]

plan_pages = [path("plans/<int:plan_id>/what-if/<slug:slug>/", views.begin, name="what_if")]
