"""Which what-ifs a kind of plan offers. It may list its own, as WHAT_IFS in its `whatifs.py`."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from timetabler import registry
from timetabler.plans.kinds import kind_of
from timetabler.plans.models import Plan
from timetabler.tables.schema import Schema
from timetabler.whatifs.changes import Change
from timetabler.whatifs.forms import CloseRoomForm, DropForm, PutForm, SettingForm, WhatIfForm
from timetabler.wording import with_article


@dataclass(frozen=True)
class Offer:
    label: str
    form: type[WhatIfForm]
    table: str  # the one that it changes


@dataclass(frozen=True)
class WhatIfs:
    offers: Mapping[str, Offer]  # by the slug in their address
    change_types: Sequence[type[Change]] = ()  # that its timetables may hold, beside RowChange


def what_ifs_of(plan: Plan) -> WhatIfs:
    own = registry.optional_part_of(plan.kind, "whatifs:WHAT_IFS", WhatIfs)
    return own or WhatIfs(usual_offers(kind_of(plan).schema))


def usual_offers(schema: Schema) -> dict[str, Offer]:
    """Return the what-ifs that a schema implies."""
    offers = {}
    if "rooms" in schema.tables:
        offers["close-room"] = Offer("Close a room", CloseRoomForm, table="rooms")
    offers["setting"] = Offer("Change a setting", SettingForm, table="settings")
    for name, table in schema.row_tables.items():
        if name == "settings" or name in schema.also_needed_in_plans:
            continue
        one = with_article(table.one)
        offers[f"put-{name}"] = Offer(f"Add or change {one}", PutForm, table=name)
        if name not in ("enrolments", "rooms"):  # too many to choose from, and closed instead
            offers[f"drop-{name}"] = Offer(f"Drop {one}", DropForm, table=name)
    return offers
