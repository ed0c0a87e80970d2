"""`plan|basis:timetable`, with which a page says what data its verdict is about."""

from django import template

from timetabler.timetables.basis import basis_of

register = template.Library()
register.filter("basis", basis_of)
