"""Which what-ifs a kind of plan offers. It may list its own, as WHAT_IFS in its `whatifs.py`."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from functools import lru_cache

from timetabler import registry
from timetabler.plans.kinds import kind_of
from timetabler.plans.models import Plan
from timetabler.tables.schema import Schema
from timetabler.timetables.models import Timetable
from timetabler.timetables.store import problem_of
from timetabler.whatifs.changes import Change
from timetabler.whatifs.forms import CloseRoomForm, DropForm, PutForm, SettingForm, WhatIfForm
from timetabler.wording import with_article


@dataclass(frozen=True)
class Offer:
    label: str
    form: type[WhatIfForm]
    table: str  # the one that it changes
    # Its label where it begins from one thing, by the noun under which a query gives the code.
    about: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class WhatIfs:
    offers: Mapping[str, Offer]  # by the slug in their address
    change_types: Sequence[type[Change]] = ()  # that its timetables may hold, beside RowChange


def what_ifs_of(plan: Plan) -> WhatIfs:
    own = registry.optional_part_of(plan.kind, "whatifs:WHAT_IFS", WhatIfs)
    return own or WhatIfs(usual_offers(kind_of(plan).schema))


def offered_for(timetable: Timetable) -> list[tuple[str, str]]:
    """Return the slug and label of each what-if that the timetable's data allow."""
    return _offered(timetable.plan, timetable.plan.changed, timetable.snapshot_id)


@lru_cache(maxsize=64)
def _offered(plan: Plan, changed: datetime, snapshot_id: int) -> list[tuple[str, str]]:
    """`changed` only keeps the cache up to date."""
    problem = problem_of(plan, snapshot_id)
    schema = kind_of(plan).schema
    return [
        (slug, offer.label)
        for slug, offer in what_ifs_of(plan).offers.items()
        if offer.form.suits(problem, schema, offer.table)
    ]


def usual_offers(schema: Schema) -> dict[str, Offer]:
    """Return the what-ifs that a schema implies."""
    offers = {}
    if "rooms" in schema.tables:
        offers["close-room"] = Offer(
            "Close a room", CloseRoomForm, table="rooms", about={"room": "Close this room"}
        )
    offers["setting"] = Offer(
        "Change a setting", SettingForm, table="settings", about={"setting": "Change this setting"}
    )
    for name, table in schema.row_tables.items():
        if name == "settings" or name in schema.also_needed_in_plans:
            continue
        one = with_article(table.one)
        about = {
            noun: f"Change this {noun}" if noun == table.one else f"Add {one} for this {noun}"
            for noun in table.key
        }
        if name not in ("enrolments", "rooms"):  # too many to choose from, and closed instead
            offers[f"drop-{name}"] = Offer(
                f"Drop {one}",
                DropForm,
                table=name,
                about={table.one: f"Drop this {table.one}"} if table.one in table.key else {},
            )
        offers[f"put-{name}"] = Offer(f"Add or change {one}", PutForm, table=name, about=about)
    return offers
