from django.urls import path

from timetabler.publishing.views import links, mailings, notices, picking, readers, releases

app_name = "publishing"
PLAN = "plans/<int:plan_id>/"
TIMETABLE = f"{PLAN}timetables/<int:timetable_id>/"
urlpatterns = [
    path(f"{TIMETABLE}publish/", releases.publish, name="publish"),
    path(f"{TIMETABLE}publish/notices/", notices.preview, name="preview"),
    path(f"{TIMETABLE}drift/", releases.timetable_drift, name="timetable_drift"),
    path(f"{TIMETABLE}update/", releases.update, name="update"),
    path(f"{PLAN}releases/progress/", releases.progress, name="progress"),
    path(f"{PLAN}releases/drift/", releases.drift, name="drift"),
    path(f"{PLAN}releases/repair/", releases.repair, name="repair"),
    path(f"{PLAN}releases/public/", links.switch_public, name="switch_public"),
    path(f"{PLAN}releases/links/", links.links, name="links"),
    path(f"{PLAN}releases/links/revoke/", links.revoke, name="revoke"),
    path(f"{PLAN}releases/notices/", notices.of_live_release, name="notices"),
    path(f"{PLAN}mail/", mailings.index, name="mailings"),
    path(f"{PLAN}mail/<int:mailing_id>/", mailings.detail, name="mailing"),
    path(f"{PLAN}mail/<int:mailing_id>/progress/", mailings.progress, name="mailing_progress"),
    path("public/<slug:token>/", readers.public_page, name="public"),
    path("public/<slug:token>/pick/", picking.picker, name="picker"),
    path("public/<slug:token>/calendar.ics", picking.calendar, name="picked_calendar"),
    path("my/<slug:token>/", readers.personal_page, name="personal"),
    path("my/<slug:token>/calendar.ics", readers.calendar, name="calendar"),
]
