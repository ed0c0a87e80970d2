"""The views of a timetable that can fill the workspace's main area, chosen by `?view=`."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial

from django.template.loader import render_to_string

from timetabler.browsing import pages
from timetabler.browsing.reading import Reading
from timetabler.browsing.subjects import GROUP, LIST, Shape, Subjects, browsing_of
from timetabler.plans.privacy import sees_private
from timetabler.timetables.tiles import season_of
from timetabler.workspace.desk import Desk

DRAWN = "workspace/drawn_view.html"
OF_THE_PANEL = ("slot", "event", "parts", "week")  # parameters that a view's own links leave alone


@dataclass(frozen=True, kw_only=True)
class View:
    """`context` is worked out only for the view that is shown, and is added to the page's."""

    slug: str
    label: str
    template: str
    context: Callable[[Desk], Mapping[str, object]]
    has_tiles: bool = False
    shows_hints: bool = False  # so it is drawn again when something is picked up or put down
    copies_hints: bool = False  # from browsing/hints.html, and is not drawn again


def views_of(desk: Desk) -> list[View]:
    """Return the views that suit this timetable, in the switcher's order."""
    season = View(
        slug="season",
        label="Week" if desk.display.weekly else "Season",
        template="workspace/season.html",
        context=_season,
        has_tiles=True,
        shows_hints=True,
    )
    browsing = browsing_of(desk.plan)
    views = [season]
    for subjects in browsing.subjects:
        if subjects.are_rooms and not desk.draft.problem.rooms:
            continue
        if not subjects.suits(desk.draft.problem):
            continue
        if subjects.parameter == GROUP and not desk.editor.groups:
            continue
        view = View(
            slug=subjects.view,
            label=(subjects.plural if subjects.are_rooms else subjects.noun).capitalize(),
            template=DRAWN,
            context=partial(_browse, slug=subjects.view, subjects=subjects),
            copies_hints=subjects.are_rooms or browsing.shape == Shape.FRAME,
        )
        views.append(view)
    listed = View(slug=LIST, label="List", template=DRAWN, context=partial(_browse, slug=LIST))
    return [*views, listed]


def chosen_view(desk: Desk, views: list[View]) -> View:
    asked = desk.request.GET.dict()
    slug = asked.get("view") or pages.implied_view(browsing_of(desk.plan), asked)
    return next((view for view in views if view.slug == slug), views[0])


def _season(desk: Desk) -> dict[str, object]:
    season = season_of(
        desk.display,
        desk.draft.problem,
        desk.draft.placements,
        broken=desk.broken,
        only=desk.matching,
        hints=desk.hints,
        home=desk.home,
        layout=desk.layout._replace(frame=desk.frame),
        events=desk.events_by_tile,
    )
    return {"season": season}


def _browse(desk: Desk, *, slug: str, subjects: Subjects | None = None) -> dict[str, object]:
    """Draw the view of these subjects, or without any the list."""
    asked = desk.request.GET.copy()
    for name in OF_THE_PANEL:
        asked.pop(name, None)
    asked["view"] = slug
    if "q" in asked:  # as the first release's addresses have it
        asked.setlist("find", asked.getlist("q"))
        del asked["q"]
    parameters = {name: str(value) for name, value in asked.items()}
    reading = Reading(
        desk.editor, broken=desk.broken, with_private=sees_private(desk.request), week=desk.week
    )
    if subjects:
        template, context = pages.subjects_view(reading, subjects, parameters)
    else:
        template, context = pages.list_view(reading, parameters)
    context |= {
        "asked": asked,
        "desk": desk,
        "plan": desk.plan,
        "timetable": desk.timetable,
        "display": desk.display,
    }
    return {"drawn_view": render_to_string(template, context, desk.request)}
