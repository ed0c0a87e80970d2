"""The public page's picker, and the calendar of what was picked."""

from collections.abc import Iterable
from urllib.parse import urlencode

from django.http import HttpRequest, HttpResponse
from django.urls import reverse

from timetabler.accounts.access import public
from timetabler.publishing.calendars import public_feed
from timetabler.publishing.editions import current_edition
from timetabler.publishing.picking import MOST_PICKS, left_unsearched, meetings_of
from timetabler.publishing.views.readers import calendar_response, public_plan, render_for_reader

MOST_FOUND = 20


@public
def picker(request: HttpRequest, token: str) -> HttpResponse:
    plan = public_plan(token)
    edition = current_edition(plan.pk)
    codes = _codes(request)
    query = request.GET.get("q", "").strip()

    def page_with(picks: Iterable[str], search: str = query) -> str:
        fields = {"pick": list(picks), "q": [search] if search else []}
        return f"{request.path}?{urlencode(fields, doseq=True)}"

    picked = edition.choices.picked(codes)
    known = [choice.code for choice in picked]
    matches = edition.choices.matching(query)
    unpicked = [choice for choice in matches if choice.code not in codes]
    context: dict[str, object] = {
        "edition": edition,
        "query": query,
        "codes": codes,
        "picked": [
            (choice, page_with(code for code in codes if code != choice.code)) for choice in picked
        ],
        "missing": [code for code in codes if code not in known],
        "without_missing": page_with(known),
        "is_full": len(codes) == MOST_PICKS,
        "has_matches": bool(matches),
        "unmatched": edition.choices.unmatched(query) if matches else [],
        "unsearched": left_unsearched(query),
        "feed_path": _feed_path(token, codes),
    }
    # A long list that nobody has searched would bury what was picked.
    if query or len(matches) <= MOST_FOUND:
        # Adding the last of what was found ends the search.
        search = query if len(unpicked) > 1 else ""
        context["found"] = [
            (choice, page_with([*codes, choice.code], search)) for choice in unpicked[:MOST_FOUND]
        ]
        context["count"] = len(unpicked)
    if query and 1 < len(unpicked) <= MOST_PICKS - len(codes):
        context["with_all"] = page_with([*codes, *(choice.code for choice in unpicked)], "")
    return render_for_reader(request, "publishing/picker.html", plan, context)


@public
def calendar(request: HttpRequest, token: str) -> HttpResponse:
    plan = public_plan(token)
    edition = current_edition(plan.pk)
    meetings = meetings_of(edition.choices.picked(_codes(request)))
    return calendar_response(public_feed(plan, edition, meetings))


def _codes(request: HttpRequest) -> list[str]:
    codes = dict.fromkeys(code for code in request.GET.getlist("pick") if code)
    return list(codes)[:MOST_PICKS]


def _feed_path(token: str, codes: list[str]) -> str:
    path = reverse("publishing:picked_calendar", args=[token])
    return f"{path}?{urlencode({'pick': codes}, doseq=True)}"
