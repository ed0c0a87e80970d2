"""Links for the staff of an exam, whom an earlier version gave none when it published."""

from collections.abc import Iterable

from timetabler.publishing.editions import current_edition
from timetabler.publishing.models import Publication
from timetabler.publishing.releasing import make_links


def add_missing_links(plan_ids: Iterable[int]) -> None:
    """Give a link to everybody in these plans' live releases. Each plan is only read once."""
    lacking = Publication.objects.filter(plan_id__in=plan_ids, has_all_links=False)
    for publication in lacking.select_related("plan"):
        make_links(publication.plan, set(current_edition(publication.plan_id).diaries))
        lacking.filter(pk=publication.pk).update(has_all_links=True)
