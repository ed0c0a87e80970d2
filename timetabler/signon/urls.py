from django.urls import path

from timetabler.signon.views import claims, own_timetable, signing_in

app_name = "signon"
urlpatterns = [
    path("sign-on/", signing_in.start, name="start"),
    path("sign-on/return/", signing_in.finish, name="finish"),
    path("institution/sign-on/", claims.claims, name="claims"),
    path("student/", own_timetable.timetable, name="timetable"),
    path("student/<int:plan_id>/", own_timetable.timetable, name="plan_timetable"),
]
