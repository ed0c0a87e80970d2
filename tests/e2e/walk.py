"""A walk through one page of each sort, found by following links and by trying the routes."""

import re
from collections import deque
from urllib.parse import parse_qsl, urlsplit

from django.urls import URLResolver, get_resolver, resolve, reverse
from playwright.sync_api import Error

from tests.e2e.looks import DESKTOP, LAPTOP, PHONE, axe_faults, text_faults

# Addresses lead to the same sort of page unless they differ in their route or in one of these.
TELLING_VALUES = ("slug", "by", "view")
TELLING_NAMES = ("day", "event", "department", "in_room", "person", "role")

# These show what is special to a kind of plan. Any other sort of page is checked only once.
IN_EVERY_KIND = (
    "plans:detail",
    "plans:rooms",
    "plans:rules",
    "plans:settings",
    "plans:solve",
    "reports:index",
    "reports:print",
    "runs:detail",
    "timetables:detail",
)

# Downloads, and packs for more than one room, which are hundreds of like sheets.
NOT_FOLLOWED = r"format=|/sheets/(?!.*start=.*room=)"

OF_COLOUR = ["color-contrast", "link-in-text-block"]  # the rules of axe that dark can change
LINKS = "() => [...new Set([...document.links].map(link => link.href.split('#')[0]))]"


def shared_name(route):
    """All lists share the templates that change their rows, so one list stands for the rest."""
    return re.sub(r"^plans:\w+_(act|cell|delete|edit|set)$", r"plans:exams_\1", route)


def routes(patterns=None, namespace=""):
    """Yield each route's name, with the names of its arguments."""
    for each in get_resolver().url_patterns if patterns is None else patterns:
        arguments = set(each.pattern.converters)
        if isinstance(each, URLResolver):
            if each.namespace == "api":  # which has no pages
                continue
            inner = f"{each.namespace}:" if each.namespace else namespace
            for name, more in routes(each.url_patterns, inner):
                yield name, arguments | more
        else:
            yield shared_name(namespace + each.name), arguments


def sort_of(address):
    """Such as ("reports:print", "by=room", "day")."""
    parts = urlsplit(address)
    match = resolve(parts.path)
    given = dict(parse_qsl(parts.query)) | match.kwargs
    values = [f"{name}={given[name]}" for name in TELLING_VALUES if name in given]
    names = [name for name in TELLING_NAMES if name in given]
    if match.view_name == "reports:print":  # a day's pages are some of the season's
        names = []
    return (shared_name(match.view_name), *values, *names)


def settle(page):
    """Wait for the parts that a page fetches for itself."""
    page.wait_for_function("() => !document.querySelector('.htmx-request')")


class Walk:
    """Gathers `faults`, by the page that has them, and the names of the routes `tried`."""

    def __init__(self, page):
        self.page = page
        self.faults = {}
        self.tried = set()
        self.audited = set()

    def check(self, name, sizes=(LAPTOP, DESKTOP), axe=True, dark=False):
        """Check the open page: its text at each size, and axe at the first."""
        settle(self.page)
        self.tried.add(sort_of(self.page.url)[0])
        found = []
        for size in reversed(sizes):
            self.page.set_viewport_size(size)
            found += [f"at {size['width']}, {fault}" for fault in text_faults(self.page)]
        if axe:
            found += axe_faults(self.page)
        if dark:
            self.page.emulate_media(color_scheme="dark")
            found += [f"in dark, {fault}" for fault in axe_faults(self.page, only=OF_COLOUR)]
            self.page.emulate_media(color_scheme="light")
        if found:
            self.faults[f"{name} ({self.page.url})"] = found

    def open(self, address):
        """Go to an address, and say whether it is a page: not a file, a fragment or a refusal."""
        self.tried.add(sort_of(address)[0])
        try:
            response = self.page.goto(address)
        except Error as error:
            if "Download is starting" in error.message:
                return False
            raise
        assert response.status < 500, address
        return response.ok and self.page.locator("main").count() > 0

    def check_on_a_phone(self, name, address):
        assert self.open(address), address
        self.check(name, sizes=(PHONE, LAPTOP), dark=True)

    def links(self, within):
        """The open page's links whose paths start so, without downloads.

        The longest come first, since they ask for the least: a day's pages, not the season's.
        """
        return [
            address
            for address in sorted(self.page.evaluate(LINKS), key=len, reverse=True)
            if urlsplit(address).path.startswith(within) and not re.search(NOT_FOLLOWED, address)
        ]

    def crawl(self, name, addresses, within):
        """Check these pages, and one of each sort that they lead to whose path starts so."""
        waiting, met, checked = deque(addresses), set(map(sort_of, addresses)), set()
        while waiting:
            if not self.open(waiting.popleft()):
                continue
            sort = sort_of(self.page.url)
            if sort in checked:
                continue
            checked.add(sort)
            # The kinds share their templates, so axe sees each sort of page only once.
            self.check(" ".join([name, *sort]), axe=sort not in self.audited)
            self.audited.add(sort)
            for address in self.links(within):
                linked = sort_of(address)
                if linked not in met and (linked not in self.audited or linked[0] in IN_EVERY_KIND):
                    met.add(linked)
                    waiting.append(address)

    def unlinked(self, **known):
        """Try each remaining route that needs no more than these arguments, and list the pages."""
        pages = []
        for name, arguments in dict(routes()).items():
            if name in self.tried or not arguments <= set(known):
                continue
            self.tried.add(name)
            address = reverse(name, kwargs={argument: known[argument] for argument in arguments})
            response = self.page.request.get(address, max_redirects=0)
            if response.ok and b"<main" in response.body():
                pages.append(address)
        return pages

    def report(self):
        """The faults as text, with only the first few of each page."""
        return "\n".join("\n    ".join([name, *faults[:8]]) for name, faults in self.faults.items())
