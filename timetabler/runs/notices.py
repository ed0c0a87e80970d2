"""The e-mail that says that a run has ended."""

from datetime import timedelta

from django.conf import settings
from django.core.mail import send_mail
from django.template.loader import render_to_string
from django.utils import timezone

from timetabler.runs.models import Run

RETRY = timedelta(minutes=10)
GIVE_UP = timedelta(days=2)


def send_due() -> None:
    """Mail everybody who asked to hear of a run that has now ended."""
    now = timezone.now()
    due = Run.objects.filter(mail_due__lte=now, ended__gt=now - GIVE_UP)
    for run in due.select_related("plan", "timetable", "started_by"):
        # Putting the next try off first keeps other workers from sending the same message.
        claimed = due.filter(pk=run.pk).update(mail_due=now + RETRY)
        if not claimed:
            continue
        if settings.MAIL_CONFIGURED and run.started_by and run.started_by.is_active:
            _send(run, address=run.started_by.email)
        Run.objects.filter(pk=run.pk).update(mail_due=None)


def _send(run: Run, address: str) -> None:
    subject = f"{run} of {run.plan} has {run.state}"
    send_mail(
        subject=" ".join(subject.split()),  # a header cannot hold a line break
        message=render_to_string("runs/ended.txt", {"run": run, "site": settings.SITE_URL}),
        from_email=None,
        recipient_list=[address],
    )
