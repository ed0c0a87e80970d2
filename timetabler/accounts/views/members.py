"""What an administrator manages: the institution, its members and its audit log."""

from django.conf import settings
from django.contrib import messages
from django.core.mail import send_mail
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.template.loader import render_to_string
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from solver.core.errors import ProblemError
from solver.core.words import listed
from timetabler.accounts import audit, membership
from timetabler.accounts.access import institution_view
from timetabler.accounts.forms import DepartmentsForm, InstitutionForm, InviteForm
from timetabler.accounts.models import Activity, Member, Role
from timetabler.accounts.ways_in import passwords_are_off
from timetabler.listing import Column, Listing

LOG = Listing(
    noun="entries",
    columns=[
        Column(
            "When", lambda row: f"{timezone.localtime(row.at):%Y-%m-%d %H:%M:%S}", order=("at",)
        ),
        Column("Who", lambda row: row.who, order=("who",)),
        Column("Kind", lambda row: row.get_activity_display(), order=("activity",)),
        Column("Plan", lambda row: row.plan_name, order=("plan_name",)),
        Column("What", lambda row: row.text, wraps=True),
    ],
    search=("who", "activity", "plan_name", "text"),
)


@institution_view(Role.ADMINISTRATOR)
@never_cache
def members(request: HttpRequest, member: Member) -> HttpResponse:
    initial = {}
    if department := request.GET.get("department"):
        initial = {"role": Role.DEPARTMENT.value, "departments": department}
    form = InviteForm(request.POST or None, initial=initial)
    if not form.is_valid():
        return _page(request, member, form=form)
    try:
        link = request.build_absolute_uri(membership.invite(member, **form.cleaned_data))
    except ProblemError as error:
        form.add_error("email", str(error))
        return _page(request, member, form=form)
    email = form.cleaned_data["email"]
    if _mail_invitation(member, email=email, link=link):
        delivery = f"It has been sent to {email}."
    else:
        delivery = f"Send it to {email} yourself."
    about = f"This link works once, for {membership.INVITATION_DAYS} days. {delivery}"
    return _page(request, member, link=link, about=about)


@institution_view(Role.ADMINISTRATOR)
@require_POST
@never_cache
def change(request: HttpRequest, member: Member, member_id: int) -> HttpResponse:
    """Make a password reset link for a member, remove them, or change their role."""
    other = get_object_or_404(member.institution.members, pk=member_id)
    action = request.POST.get("action")
    role = request.POST.get("role", "")
    if action == "reset":
        if not settings.PASSWORDS_ON:
            return passwords_are_off(request)
        audit.record(member.user, Activity.ACCESS, f"Made a password reset link for {other.user}.")
        link = request.build_absolute_uri(membership.reset_path(other.user))
        about = f"Give this link to {other.user.name}. It sets their password once, within a day."
        return _page(request, member, link=link, about=about)
    try:
        if action == "remove":
            membership.remove(by=member, member=other)
            messages.success(request, f"{other.user.name} is removed.")
        elif role == Role.DEPARTMENT:
            return redirect("accounts:departments", other.pk)
        elif role in Role.values:
            membership.change_role(by=member, member=other, role=role)
            messages.success(request, f"{other.user.name} is now {role}.")
        else:
            raise Http404
    except ProblemError as error:
        messages.error(request, str(error))
        return redirect("accounts:members")
    return redirect("plans:list" if other.user_id == member.user_id else "accounts:members")


@institution_view(Role.ADMINISTRATOR)
def departments(request: HttpRequest, member: Member, member_id: int) -> HttpResponse:
    """Give a member the department role, for the departments that are named."""
    other = get_object_or_404(member.institution.members, pk=member_id)
    data = request.POST if request.method == "POST" else None
    form = DepartmentsForm(data, initial={"departments": other.departments})
    if form.is_valid():
        names = form.cleaned_data["departments"]
        try:
            membership.change_role(by=member, member=other, role=Role.DEPARTMENT, departments=names)
        except ProblemError as error:
            form.add_error(None, str(error))
        else:
            messages.success(request, f"{other.user.name} now acts for {listed(names)}.")
            return redirect("plans:list" if other == member else "accounts:members")
    about = f"{other.user.name} will see and act for these departments, and nothing else."
    context = {"form": form, "heading": "Set departments", "about": about}
    return render(request, "accounts/form.html", context)


@institution_view(Role.ADMINISTRATOR)
@require_POST
def withdraw(request: HttpRequest, member: Member, invitation_id: int) -> HttpResponse:
    invitation = get_object_or_404(member.institution.invitations, pk=invitation_id)
    invitation.delete()
    audit.record(member.user, Activity.ACCESS, f"Withdrew the invitation of {invitation.email}.")
    return redirect("accounts:members")


@institution_view(Role.ADMINISTRATOR)
def institution(request: HttpRequest, member: Member) -> HttpResponse:
    form = InstitutionForm(request.POST or None, instance=member.institution)
    if form.is_valid():
        saved = form.save()
        audit.record(
            member.user, Activity.EDIT, f"Set the institution to {saved}, {saved.time_zone}."
        )
        return redirect("accounts:members")
    return render(request, "accounts/form.html", {"form": form, "heading": "Change institution"})


@institution_view(Role.ADMINISTRATOR)
def log(request: HttpRequest, member: Member) -> HttpResponse:
    listing = LOG.page(member.institution.entries.order_by("-pk"), request.GET)
    return render(request, "accounts/log.html", {"listing": listing})


def _mail_invitation(member: Member, email: str, link: str) -> bool:
    """Send the link, and say whether it went."""
    if not settings.MAIL_CONFIGURED:
        return False
    sent = send_mail(
        subject="Your invitation to Timetabler",
        message=render_to_string("accounts/invitation.txt", {"member": member, "link": link}),
        from_email=None,
        recipient_list=[email],
        fail_silently=True,
    )
    return sent > 0


def _page(request: HttpRequest, member: Member, **given: object) -> HttpResponse:
    context = {
        "form": InviteForm(),
        "members": member.institution.members.select_related("user").order_by("user__name"),
        "invitations": member.institution.invitations.order_by("email"),
        "roles": Role.choices,
    }
    return render(request, "accounts/members.html", context | given)
