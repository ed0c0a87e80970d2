from django.urls import path

from timetabler.accounts.views import entering, members, passwords

app_name = "accounts"
urlpatterns = [
    path("setup/<slug:token>/", entering.setup, name="setup"),
    path("join/<slug:token>/", entering.join, name="join"),
    path("sign-in/", entering.sign_in, name="sign_in"),
    path("sign-out/", entering.sign_out, name="sign_out"),
    path("password/", passwords.change, name="password"),
    path("password/forgotten/", passwords.forgotten, name="forgotten"),
    path("password/reset/<slug:uidb64>/<slug:token>/", passwords.reset, name="reset"),
    path("members/", members.members, name="members"),
    path("members/<int:member_id>/", members.change, name="change_member"),
    path("members/<int:member_id>/departments/", members.departments, name="departments"),
    path("members/invitations/<int:invitation_id>/withdraw/", members.withdraw, name="withdraw"),
    path("institution/", members.institution, name="institution"),
    path("audit-log/", members.log, name="log"),
]
