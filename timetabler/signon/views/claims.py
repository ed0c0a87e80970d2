"""The administrator's page: whether a provider is set up, and how students are recognised."""

from django.conf import settings
from django.contrib import messages
from django.db import transaction
from django.forms import model_to_dict
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse

from timetabler.accounts import audit
from timetabler.accounts.access import institution_view
from timetabler.accounts.models import Activity, Institution, Member, Role
from timetabler.signon.forms import StudentClaimForm
from timetabler.signon.models import StudentClaim


@institution_view(Role.ADMINISTRATOR)
def claims(request: HttpRequest, member: Member) -> HttpResponse:
    claim = StudentClaim.objects.filter(institution=member.institution).first()
    form = StudentClaimForm(request.POST or None, initial=model_to_dict(claim) if claim else {})
    if form.is_valid():
        if form.has_changed():
            _replace(member, StudentClaim(institution=member.institution, **form.cleaned_data))
        messages.success(request, "Saved.")
        return redirect("signon:claims")
    context = {
        "form": form,
        "claim": claim,
        "issuer": settings.SIGN_ON.issuer if settings.SIGN_ON else "",
        "return_address": request.build_absolute_uri(reverse("signon:finish")),
        "students_address": request.build_absolute_uri(reverse("signon:timetable")),
    }
    return render(request, "signon/claims.html", context)


@transaction.atomic
def _replace(by: Member, claim: StudentClaim) -> None:
    Institution.objects.select_for_update(no_key=True).get(pk=by.institution_id)
    StudentClaim.objects.filter(institution=by.institution).delete()
    if not claim.code_claim:
        audit.record(by.user, Activity.ACCESS, "Stopped students from signing in.")
        return
    claim.save()
    only = f", if {claim.home_claim} is {claim.home_value}" if claim.home_claim else ""
    audit.record(by.user, Activity.ACCESS, f"Let students sign in by {claim.code_claim}{only}.")
