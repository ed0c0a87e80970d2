from django.urls import path

from timetabler.plans.views import plans

app_name = "plans"
urlpatterns = [
    path("", plans.plan_list, name="list"),
    path("plans/<int:plan_id>/", plans.detail, name="detail"),
]
