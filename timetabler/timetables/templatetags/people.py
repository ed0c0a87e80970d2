"""`violation|names`, which lists whom a violation affects."""

from django import template

from solver.core.score import Violation

register = template.Library()
register.filter("names", Violation.names)
