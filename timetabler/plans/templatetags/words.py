"""Nouns that depend on the kind of plan. Every template has these filters."""

from collections.abc import Sized

from django import template

from solver.core.words import plural_of
from timetabler.wording import with_article

register = template.Library()


@register.filter
def plural(noun: str, many: int | Sized) -> str:
    return noun if (len(many) if isinstance(many, Sized) else many) == 1 else plural_of(noun)


register.filter("a", with_article)
