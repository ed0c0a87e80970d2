from django.urls import path

from timetabler.plans.exam_lists import DATA_LISTS
from timetabler.plans.views import changes, data, plans

app_name = "plans"
urlpatterns = [
    path("", plans.plan_list, name="list"),
    path("plans/new/", plans.new, name="new"),
    path("plans/sample/", plans.sample, name="sample"),
    path("plans/benchmark/", plans.benchmark, name="benchmark"),
    path("plans/<int:plan_id>/", plans.detail, name="detail"),
    path("plans/<int:plan_id>/rename/", plans.rename, name="rename"),
    path("plans/<int:plan_id>/delete/", plans.delete, name="delete"),
    path("plans/<int:plan_id>/upload/", changes.upload, name="upload"),
    path("plans/<int:plan_id>/settings/", changes.settings, name="settings"),
    path("plans/<int:plan_id>/periods/make/", changes.make_periods, name="make_periods"),
    path("plans/<int:plan_id>/exams/<int:exam_id>/", data.exam_detail, name="exam"),
    path("plans/<int:plan_id>/exams/<int:exam_id>/pin/", changes.pin, name="pin"),
    *(
        path(f"plans/<int:plan_id>/{tab}/", data.data_list, {"tab": tab}, name=tab)
        for tab in DATA_LISTS
    ),
]
