"""The components in templates/cotton, through the pages that use them."""

from django.views.defaults import bad_request, server_error


def test_the_pages_for_faults_are_drawn_without_a_request_context(rf):
    request = rf.get("/")
    unreadable = bad_request(request, ValueError()).text
    assert "<title>That request could not be read · Timetabler</title>" in unreadable
    assert "<h1>Something went wrong</h1>" in server_error(request).text


def test_text_given_to_a_component_is_escaped_once(plan, owner):
    url = f"{plan.get_absolute_url()}exams/{plan.exams.first().pk}/edit/"
    page = owner.get(url, {"back": plan.get_absolute_url() + '?q="<b>&{{7}}'}).text
    assert '/?q=&quot;&lt;b&gt;&amp;{{7}}">Cancel</a>' in page
