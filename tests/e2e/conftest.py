"""One real server and one Chromium for the whole session. Each test makes its own plans."""

import shutil
from contextlib import closing

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.e2e.server import Server
from tests.e2e.steps import create_account
from tests.services import Postgres, Redis, postgres_programs


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    with closing(Server(tmp_path_factory.mktemp("server"))) as running:
        yield running
    assert "Traceback" not in running.output, running.output


@pytest.fixture(scope="module")
def browser(need):
    """Playwright's event loop would make Django refuse the database to later tests."""
    program = shutil.which("chromium")
    need(program, "install chromium")
    expect.set_options(timeout=30_000)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program)


@pytest.fixture(scope="session")
def cookies():
    return []


@pytest.fixture
def page(server, browser, cookies):
    """A page of the administrator's, whose account the first test makes by the one-time link."""
    with browser.new_context(base_url=server.url) as context:
        context.add_cookies(cookies)
        page, errors = context.new_page(), []
        page.on("pageerror", lambda error: errors.append(error))
        page.on("console", lambda line: "Security Policy" in line.text and errors.append(line.text))
        if not cookies:
            create_account(page, server.setup_link)
            cookies.extend(context.cookies())
        page.goto("/")
        yield page
    assert errors == []


@pytest.fixture
def broker(need):
    need(shutil.which("redis-server"), "install redis-server")
    with closing(Redis()) as running:
        yield running


@pytest.fixture
def database(need):
    need(postgres_programs(), "install postgresql")
    with closing(Postgres()) as running:
        yield running
