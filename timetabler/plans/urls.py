from django.urls import path

from timetabler.plans.kinds import KINDS
from timetabler.plans.views import changes, check, data, editing, plans, transfer

app_name = "plans"
urlpatterns = [
    path("", plans.plan_list, name="list"),
    path("plans/new/", plans.new, name="new"),
    path("plans/sample/", plans.sample, name="sample"),
    path("plans/benchmark/", plans.benchmark, name="benchmark"),
    path("plans/<int:plan_id>/", plans.detail, name="detail"),
    path("plans/<int:plan_id>/rename/", plans.rename, name="rename"),
    path("plans/<int:plan_id>/delete/", plans.delete, name="delete"),
    path("plans/<int:plan_id>/settings/", changes.settings, name="settings"),
    path("plans/<int:plan_id>/periods/make/", changes.make_periods, name="make_periods"),
    path("plans/<int:plan_id>/exams/<int:exam_id>/", data.exam_detail, name="exam"),
    path("plans/<int:plan_id>/exams/<int:exam_id>/pin/", changes.pin, name="pin"),
    path("plans/<int:plan_id>/check/", check.check, name="check"),
    path("plans/<int:plan_id>/check/summary/", check.summary, name="check_summary"),
    path("plans/<int:plan_id>/export/", transfer.export, name="export"),
    path("plans/<int:plan_id>/copy/", transfer.copy, name="copy"),
    path("plans/<int:plan_id>/templates/<slug:table>.csv", transfer.template, name="template"),
    path("plans/<int:plan_id>/suggest/<slug:source>/", editing.suggest, name="suggest"),
]
for tab in sorted({tab for kind in KINDS.values() for tab in kind.tables}):
    base, given = f"plans/<int:plan_id>/{tab}/", {"tab": tab}
    private = any(kind.tables[tab].private for kind in KINDS.values() if tab in kind.tables)
    urlpatterns += [
        path(base, editing.private_list if private else editing.data_list, given, name=tab),
        path(f"{base}new/", editing.add, given, name=f"{tab}_add"),
        path(f"{base}<int:row_id>/edit/", editing.edit, given, name=f"{tab}_edit"),
        path(f"{base}delete/", editing.delete, given, name=f"{tab}_delete"),
    ]
    if any(kind.tables[tab].actions for kind in KINDS.values() if tab in kind.tables):
        route = f"{base}change/<slug:slug>/"
        urlpatterns.append(path(route, editing.act, given, name=f"{tab}_act"))
