"""Listing plans."""

from datetime import datetime

from ninja import Query, Router
from pydantic import BaseModel, Field

from timetabler.api.v1.access import VIEWER, Request, plan_for
from timetabler.api.v1.answers import Page, Paging, page_of
from timetabler.api.v1.timetables import Release, Timetable
from timetabler.plans import models
from timetabler.plans.access import plans_of
from timetabler.timetables.working import working_draft

router = Router(tags=["Plans"])


class Plan(BaseModel):
    id: int
    name: str
    kind: str
    changed_at: datetime = Field(description="When its data last changed.")

    @classmethod
    def of(cls, plan: models.Plan) -> "Plan":
        return cls(id=plan.pk, name=plan.name, kind=plan.kind, changed_at=plan.changed)


class PlanDetail(Plan):
    live: Release | None
    draft: Timetable | None = Field(description="The working draft.")


@router.get("/plans", auth=VIEWER, response=Page[Plan], url_name="plans")
def list_plans(request: Request, paging: Query[Paging]) -> Page[Plan]:
    """List the plans, the oldest first."""
    return page_of(request, paging, plans_of(request.auth).order_by("pk"), Plan.of)


@router.get("/plans/{int:plan_id}", auth=VIEWER, response=PlanDetail, url_name="plan")
def get_plan(request: Request, plan_id: int) -> PlanDetail:
    """Read a plan, with its live release and its working draft."""
    plan = plan_for(request, plan_id)
    live = plan.releases.defer("seating").first()
    draft = working_draft(plan)
    return PlanDetail(
        **dict(Plan.of(plan)),
        live=Release.of(live) if live else None,
        draft=Timetable.of(draft) if draft else None,
    )
