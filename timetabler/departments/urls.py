from django.urls import include, path

from timetabler.departments.views import (
    asking,
    commenting,
    confirming,
    deciding,
    home,
    office,
    sharing,
)

app_name = "departments"

# A department's own pages. Their query names the department.
own_pages = [
    path("", confirming.events, name="events"),
    path("requests/", asking.own_requests, name="own_requests"),
    path("requests/new/", asking.ask, name="ask"),
    path("requests/<int:request_id>/", asking.change, name="change"),
    path("requests/<int:request_id>/withdraw/", asking.withdraw, name="withdraw"),
    path("suggest/<slug:source>/", asking.suggest, name="suggest"),
    path("timetable/", commenting.timetable, name="timetable"),
]
office_pages = [
    path("", office.index, name="index"),
    path("close/", office.close, name="close"),
    path("remind/", office.remind, name="remind"),
    path("requests/", deciding.requests, name="requests"),
    path("requests/<int:request_id>/", deciding.detail, name="request"),
    path("requests/<int:request_id>/cost/", deciding.cost, name="cost"),
    path("requests/<int:request_id>/reopen/", deciding.reopen, name="reopen"),
    path("share/", sharing.share, name="share"),
    path("comments/", sharing.comment_list, name="comments"),
    path("comments/<int:comment_id>/", sharing.resolve, name="resolve"),
]
urlpatterns = [
    path("department/", home.home, name="home"),
    path("department/names/", home.names, name="names"),
    path("plans/<int:plan_id>/department/", include(own_pages)),
    path("plans/<int:plan_id>/departments/", include(office_pages)),
]
