"""The views of a timetable that can fill the workspace's main area, chosen by `?view=`."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from timetabler.timetables.tiles import season_of
from timetabler.workspace.desk import Desk


@dataclass(frozen=True, kw_only=True)
class View:
    """`context` is worked out only for the view that is shown, and is added to the page's."""

    slug: str
    label: str
    template: str
    context: Callable[[Desk], Mapping[str, object]]
    shows_hints: bool = False  # so it is drawn again when something is picked up or put down


def views_of(desk: Desk) -> list[View]:
    """Return the views that suit this timetable, in the switcher's order."""
    season = View(
        slug="season",
        label="Week" if desk.display.weekly else "Season",
        template="workspace/season.html",
        context=_season,
        shows_hints=True,
    )
    return [season]


def chosen_view(desk: Desk, views: list[View]) -> View:
    slug = desk.request.GET.get("view")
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
    )
    return {"season": season}
