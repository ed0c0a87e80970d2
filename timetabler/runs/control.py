"""What a user can ask of the queue: start a run, give it longer, and stop it."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from django.db import transaction
from django.db.models import Max, QuerySet
from django.utils import timezone

from solver.core.errors import ProblemError
from solver.core.settings import Settings
from timetabler.accounts.models import User
from timetabler.plans.kinds import kind_of
from timetabler.plans.locks import lock_plan
from timetabler.plans.models import Plan
from timetabler.runs import health, queue
from timetabler.runs.durations import DAY, in_words
from timetabler.runs.models import ACTIVE, Checkpoint, Run, Search, State
from timetabler.timetables.gains import on_present_data
from timetabler.timetables.models import Timetable, Use
from timetabler.timetables.store import copy_timetable, is_current, problem_of, take_snapshot

LONGEST_SECONDS = 30 * DAY
SECONDS_TO_SHOW_A_GAIN = 60
SECONDS_BETWEEN_COMPARED_RUNS = 2
MOMENT = timedelta(seconds=3)  # the same order within this time is a repeat, and not a second run


@dataclass(frozen=True, kw_only=True)
class RunRequest:
    """What a user may ask of a run, beyond the solver's settings."""

    deadline: datetime | None = None
    starts: datetime | None = None
    searches: int = 1
    mail: bool = False
    source: Timetable | None = None  # a re-run improves a copy of this timetable
    refresh: bool = False  # and uses the plan's present data instead of the source's own
    any_seed: bool = False  # the seed was drawn at random, and not chosen
    carries_on: Run | None = None  # whose searches it resumes; the source is that run's timetable


@transaction.atomic
def start_run(
    plan: Plan, settings: Settings, user: User | None, request: RunRequest | None = None
) -> Run:
    """Put a new run in the queue. Raises ProblemError if the plan is not ready to be solved."""
    assert settings.seconds is not None
    request = request or RunRequest()
    plan = lock_plan(plan.pk)
    number = (plan.runs.aggregate(last=Max("number"))["last"] or 0) + 1
    if request.source:
        present = kind_of(plan).problem(plan) if request.refresh else None
        timetable = copy_timetable(request.source, Use.RESULT, f"Run {number}", onto=present)
        snapshot_id = timetable.snapshot_id
    else:
        timetable = None
        snapshot_id = take_snapshot(plan, kind_of(plan).problem(plan)).pk
    parts = kind_of(plan).parts
    if settings.method in parts.method_checks:  # or else there is no need to load the problem
        parts.check_method(problem_of(plan, snapshot_id), settings.method)
    run = plan.runs.create(
        number=number,
        snapshot_id=snapshot_id,
        timetable=timetable,
        start=timetable.placements if timetable else b"",
        started_by=user,
        starts=request.starts or timezone.now(),
        deadline=request.deadline,
        mail_due=timezone.now() if request.mail else None,
        seconds=settings.seconds,
        method=settings.method,
        seed=settings.seed,
        threads=settings.threads,
        target=settings.target,
        minimal=settings.minimal,
        start_with=settings.start_with,
        options=settings.options,
    )
    for search_number in range(request.searches):
        run.searches.create(number=search_number, due=run.starts)
        transaction.on_commit(queue.wake)
    if request.carries_on:
        _inherit_checkpoints(run, earlier=request.carries_on)
    return run


def start_run_once(plan: Plan, settings: Settings, user: User | None, request: RunRequest) -> Run:
    """Start a run, unless a double click or a colleague has just started the very same one."""
    recent = _just_started(plan)
    with transaction.atomic():
        plan.changed = lock_plan(plan.pk).changed
        for run in recent:
            if _fulfils(run, settings, user, request):
                return run
        return start_run(plan, settings, user, request)


def improve_uploaded(uploaded: Timetable, user: User) -> Run:
    """Start a short run from an uploaded timetable, on the plan's present data."""
    request = RunRequest(source=on_present_data(uploaded))
    return start_run_once(uploaded.plan, Settings(seconds=SECONDS_TO_SHOW_A_GAIN), user, request)


def compare_methods(plan: Plan, methods: list[str], seconds: float, user: User) -> None:
    """Queue a run for each method, one after another, so that they do not share a core."""
    interval = timedelta(seconds=seconds + SECONDS_BETWEEN_COMPARED_RUNS)
    recent = _just_started(plan).filter(seconds=seconds)
    with transaction.atomic():
        lock_plan(plan.pk)
        if [run.method for run in recent] == methods:
            return
        for position, method in enumerate(methods):
            settings = Settings(seconds=seconds, method=method, threads=1)
            starts = timezone.now() + position * interval
            start_run(plan, settings, user, RunRequest(starts=starts))


def extend_run(run: Run, seconds: float, user: User | None) -> Run:
    """Give a run more time. If it has ended, return a new run that carries on from it."""
    with queue.changing(run.pk) as locked:
        if locked.active and not locked.stop_requested:
            _add_time(locked, seconds)
            return locked
    settings = run.settings_for(seconds=seconds, seed=run.seed + 1)
    request = RunRequest(
        searches=run.searches.count(),
        source=locked.timetable,
        # The checkpoints of a run that is still stopping may be ahead of the timetable read here.
        carries_on=locked if locked.can_be_carried_on and not locked.active else None,
    )
    return start_run_once(run.plan, settings, user, request)


def stop_run(run: Run) -> None:
    """Stop a run. Its running searches settle and save their best first, and the others end.

    If all are between two slices, one is kept for a worker to resume and settle.
    """
    has_worker = health.check()["worker"]
    with queue.changing(run.pk) as locked:
        if not locked.active or locked.stop_requested:
            return
        locked.stop_requested = True
        locked.stop_requested_at = timezone.now()
        locked.save(update_fields=["stop_requested", "stop_requested_at"])
        idle = queue.idle_searches(locked)
        if has_worker and (kept := _search_to_settle(locked)):
            idle = idle.exclude(pk=kept.pk)
            transaction.on_commit(queue.wake)
        idle.update(state=State.STOPPED, lease=None)


def _search_to_settle(run: Run) -> Search | None:
    """Return the idle search that is most worth resuming to settle it, unless one is running."""
    if not run.walks or run.searches.filter(state=State.RUNNING).exists():
        return None
    begun = queue.idle_searches(run).filter(checkpoint__elapsed__gt=0).order_by("-elapsed")
    return begun.filter(state=State.COMPILING).first() or begun.first()


def _inherit_checkpoints(run: Run, earlier: Run) -> None:
    """Let each search resume where the earlier run's ended, if its checkpoint is still kept."""
    for checkpoint in Checkpoint.objects.filter(search__run=earlier).select_related("search"):
        before = checkpoint.search
        search = run.searches.get(number=before.number)
        search.seconds_before = before.seconds_before + checkpoint.elapsed
        search.moves_before = before.moves_before + before.moves
        search.save(update_fields=["seconds_before", "moves_before"])
        Checkpoint.objects.create(search=search, data=checkpoint.data, elapsed=0)
        # Or else a search that is behind would store its own best over the run's.
        run.standing = earlier.standing
    run.save(update_fields=["standing"])


def _just_started(plan: Plan) -> QuerySet[Run]:
    """Select the active runs that were ordered from a moment ago on.

    Call this before waiting for the plan's lock, which may take long, and read it afterwards.
    """
    recent = plan.runs.filter(created__gte=timezone.now() - MOMENT)
    return recent.filter(state__in=ACTIVE, stop_requested=False).order_by("number")


def _fulfils(run: Run, settings: Settings, user: User | None, request: RunRequest) -> bool:
    """Say whether the run is just what this order would start."""
    its_settings = run.settings_for(
        seconds=settings.seconds if run.deadline and settings.seconds else run.seconds,
        seed=settings.seed if request.any_seed else run.seed,
    )
    starts_later = run.starts if run.starts > run.created else None
    same_times = run.deadline == request.deadline and starts_later == request.starts
    is_mailed = run.mail_due is not None and run.started_by == user
    return (
        its_settings == settings
        and same_times
        and (is_mailed or not request.mail)
        and run.searches.count() == request.searches
        and _begins_as_asked(run, request)
    )


def _begins_as_asked(run: Run, request: RunRequest) -> bool:
    """Say whether the run has the data, and the first timetable, that the request asks for."""
    source = request.source
    if source is None:
        return not run.start and is_current(run.plan, run.snapshot_id)
    if run.timetable is None or run.timetable.parent_id != source.pk:
        return False
    if source.updated > run.created:
        return False
    if request.refresh:
        return is_current(run.plan, run.snapshot_id)
    return run.snapshot_id == source.snapshot_id


def _add_time(run: Run, seconds: float) -> None:
    if run.seconds + seconds > LONGEST_SECONDS:
        raise ProblemError(f"A run lasts at most {in_words(LONGEST_SECONDS)}.")
    run.seconds += seconds
    if run.deadline:
        run.deadline = max(run.deadline, timezone.now()) + timedelta(seconds=seconds)
    run.save(update_fields=["seconds", "deadline"])
    run.searches.filter(state=State.FINISHED).update(state=State.QUEUED, due=timezone.now())
