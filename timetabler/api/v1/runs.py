"""Starting, watching and stopping runs."""

from datetime import datetime
from functools import partial
from http import HTTPStatus

from django.http import QueryDict
from django.shortcuts import get_object_or_404
from ninja import Query, Router
from pydantic import Field

from timetabler.api.v1.access import SCHEDULER, VIEWER, Request, plan_for
from timetabler.api.v1.answers import Order, Page, Paging, Work, page_of, url_of
from timetabler.api.v1.errors import INVALID, ApiError, Detail, invalid
from timetabler.api.v1.timetables import Timetable
from timetabler.runs import control, models
from timetabler.runs.forms import RerunForm, StartForm

router = Router(tags=["Runs"])

RUNS = "/plans/{int:plan_id}/runs"


class NewRun(Order):
    seconds: int = Field(ge=1, le=control.LONGEST_SECONDS)
    start_from: int | None = Field(
        default=None, description="The id of a timetable, which is carried to the present data."
    )
    repair: bool = Field(
        default=False, description="Change `start_from` as little as possible, and no more."
    )
    method: str = "auto"
    seed: int | None = Field(default=None, description="Without one, each run tries a new one.")
    threads: int | None = Field(default=None, description="Without it, every core is used.")

    def as_form_data(self) -> QueryDict:
        data = QueryDict(mutable=True)
        data["length"] = "other"
        data["duration"] = f"{self.seconds} seconds"
        data["aim"] = "minimal" if self.repair else "free"
        data["refresh"] = "on"
        for name, value in self.model_dump(include={"method", "seed", "threads"}).items():
            data[name] = "" if value is None else str(value)
        return data


class Run(Work):
    number: int
    state: str = Field(description=f"One of: {', '.join(models.State.values)}.")
    created_at: datetime
    seconds: float
    elapsed: float
    failure: str = Field(description="Why it failed, if it did.")
    timetable: Timetable | None = Field(description="The best so far.")


def describe(request: Request, run: models.Run) -> Run:
    return Run(
        done=not run.active,
        url=url_of(request, "run", run.plan_id, run.number),
        number=run.number,
        state=run.state,
        created_at=run.created,
        seconds=run.seconds,
        elapsed=run.elapsed,
        failure=run.failure,
        timetable=Timetable.of(run.timetable) if run.timetable else None,
    )


@router.get(RUNS, auth=VIEWER, response=Page[Run], url_name="runs")
def list_runs(request: Request, plan_id: int, paging: Query[Paging]) -> Page[Run]:
    """List a plan's runs, the newest first."""
    runs = plan_for(request, plan_id).runs.select_related("timetable").order_by("-number")
    light = runs.defer("start", "curve", "timetable__placements")
    return page_of(request, paging, light, partial(describe, request))


@router.post(RUNS, auth=SCHEDULER, response={202: Run}, url_name="runs")
def start_run(request: Request, plan_id: int, body: NewRun) -> Run:
    """Put a run in the queue."""
    plan = plan_for(request, plan_id)
    source = None
    if body.start_from is not None:
        source = plan.timetables.filter(pk=body.start_from, base=None).first()
        if source is None:
            raise invalid("start_from", "The plan has no such timetable, or it is a what-if.")
        form: StartForm = RerunForm(body.as_form_data(), plan, outdated=True)
    elif body.repair:
        raise invalid("start_from", "Give the id of the timetable to repair.")
    else:
        form = StartForm(body.as_form_data(), plan)
    if run := form.start(plan, request.auth.user, source):
        return describe(request, run)
    if refusals := form.non_field_errors():
        raise ApiError(HTTPStatus.CONFLICT, str(refusals[0]))
    details = [Detail(field=name, message=str(errors[0])) for name, errors in form.errors.items()]
    raise ApiError(HTTPStatus.UNPROCESSABLE_ENTITY, INVALID, details)


@router.get(RUNS + "/{int:number}", auth=VIEWER, response=Run, url_name="run")
def get_run(request: Request, plan_id: int, number: int) -> Run:
    """Say how far a run has come."""
    return describe(request, get_object_or_404(plan_for(request, plan_id).runs, number=number))


@router.post(RUNS + "/{int:number}/stop", auth=SCHEDULER, response=Run, url_name="stop_run")
def stop_run(request: Request, plan_id: int, number: int) -> Run:
    """Stop a run. It saves its best timetable first, and so may not be done at once."""
    run = get_object_or_404(plan_for(request, plan_id).runs, number=number)
    control.stop_run(run)
    run.refresh_from_db()
    return describe(request, run)
