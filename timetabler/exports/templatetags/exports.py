"""The saved layouts that the Reports step offers."""

from django import template

from timetabler.exports.downloading import usable_layouts

register = template.Library()
register.simple_tag(usable_layouts)
