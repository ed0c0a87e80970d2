from django.urls import URLPattern, path

from timetabler.plans.kinds import all_kinds
from timetabler.plans.views import cells, check, editing, plans, settings, transfer

app_name = "plans"
urlpatterns = [
    path("", plans.plan_list, name="list"),
    path("plans/new/", plans.new, name="new"),
    path("plans/sample/", plans.sample, name="sample"),
    path("plans/benchmark/", plans.benchmark, name="benchmark"),
    path("plans/<int:plan_id>/rename/", plans.rename, name="rename"),
    path("plans/<int:plan_id>/delete/", plans.delete, name="delete"),
    path("plans/<int:plan_id>/settings/", settings.settings, name="settings"),
    path("plans/<int:plan_id>/settings/trades/", settings.trades, name="trades"),
    path("plans/<int:plan_id>/check/", check.check, name="check"),
    path("plans/<int:plan_id>/check/summary/", check.summary, name="check_summary"),
    path("plans/<int:plan_id>/templates/<slug:table>.csv", transfer.template, name="template"),
    path("plans/<int:plan_id>/suggest/<slug:source>/", editing.suggest, name="suggest"),
]


def _list_routes(tab: str) -> list[URLPattern]:
    """Return the routes of a data page. Kinds that have a table of one name share them."""
    pages = [kind.lists[tab] for kind in all_kinds() if tab in kind.lists]
    base, given = f"plans/<int:plan_id>/{tab}/", {"tab": tab}
    private = any(page.private for page in pages)
    routes = [
        path(base, editing.private_list if private else editing.data_list, given, name=tab),
        path(f"{base}new/", editing.add, given, name=f"{tab}_add"),
        path(f"{base}<int:row_id>/edit/", editing.edit, given, name=f"{tab}_edit"),
        path(f"{base}delete/", editing.delete, given, name=f"{tab}_delete"),
        path(f"{base}cell/", cells.cell, given, name=f"{tab}_cell"),
    ]
    if any(page.settable for page in pages):
        routes.append(path(f"{base}set/", cells.set_column, given, name=f"{tab}_set"))
    if any(page.actions for page in pages):
        routes.append(path(f"{base}change/<slug:slug>/", editing.act, given, name=f"{tab}_act"))
    return routes


for tab in sorted({tab for kind in all_kinds() for tab in kind.lists}):
    urlpatterns += _list_routes(tab)
