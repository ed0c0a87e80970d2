"""What all routes share: how lists are paged, and how long work is followed."""

from collections.abc import Callable, Sequence
from typing import Any, Generic, TypeVar

from django.db.models import QuerySet
from django.http import HttpRequest
from django.urls import reverse
from pydantic import BaseModel, ConfigDict, Field

Item = TypeVar("Item", bound=BaseModel)


class Order(BaseModel):
    """What a caller sends. A misspelt option is refused, lest its default do something else."""

    model_config = ConfigDict(extra="forbid")


class Work(BaseModel):
    """Something that may take longer than a request."""

    done: bool = Field(description="While this is false, ask `url` again.")
    url: str


class Paging(BaseModel):
    limit: int = Field(default=100, ge=1, le=1000)
    offset: int = Field(default=0, ge=0, le=10**9)


class Page(BaseModel, Generic[Item]):
    items: list[Item]
    count: int = Field(description="On all the pages together.")
    next: str | None = Field(description="The address of the next page, if there is one.")


def page_of(
    request: HttpRequest,
    paging: Paging,
    rows: Sequence[Any] | QuerySet[Any],
    describe: Callable[[Any], Item],
) -> Page[Item]:
    """Describe only the rows that are on the page."""
    count = rows.count() if isinstance(rows, QuerySet) else len(rows)
    end = paging.offset + paging.limit
    next_page = None
    if end < count:
        query = request.GET.copy()
        query["offset"] = str(end)
        next_page = request.build_absolute_uri(f"?{query.urlencode()}")
    items = [describe(row) for row in rows[paging.offset : end]]
    return Page(items=items, count=count, next=next_page)


def url_of(request: HttpRequest, route: str, *arguments: object) -> str:
    return request.build_absolute_uri(reverse(f"api:{route}", args=arguments))
