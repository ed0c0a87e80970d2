"""What a page says of a timetable's standing."""

from django import template

from timetabler.timetables import history, moved, working

register = template.Library()

register.simple_tag(moved.changes_since_live)
register.simple_tag(working.working_draft)
register.simple_tag(history.history_of)
register.simple_tag(history.standing_of)
register.simple_tag(working.open_what_ifs)
register.simple_tag(working.published_as)
