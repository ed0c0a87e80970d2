"""The repository's nginx.conf, in the system's nginx, in front of a real installation."""

import os
import shutil
import ssl
import subprocess
from contextlib import closing, contextmanager
from http.client import HTTPConnection
from urllib.error import HTTPError
from urllib.request import HTTPCookieProcessor, HTTPSHandler, ProxyHandler, Request, build_opener

import pytest

from benchmarks import web
from tests.e2e.cluster import ROOT, Cluster
from tests.e2e.server import wait_until
from tests.e2e.steps import SECRET_LINKS, SECRETS, write_tables
from tests.services import make_certificate
from timetabler.cli.launcher.port_and_lock import free_port

# One process, which writes only in its own folder. Debian's would log at these levels too.
MAIN_CONFIGURATION = """
daemon off;
master_process off;
pid nginx.pid;
error_log logs/error.log;
events {}
http {
    access_log logs/access.log;
    client_body_temp_path body;
    proxy_temp_path proxy;
    fastcgi_temp_path fastcgi;
    scgi_temp_path scgi;
    uwsgi_temp_path uwsgi;
    include site.conf;
}
"""


@pytest.fixture
def program(need):
    found = shutil.which("nginx", path=f"{os.environ['PATH']}:/usr/sbin")
    need(found, "install nginx")
    return found


@contextmanager
def nginx(program, folder, replacements):
    site = (ROOT / "nginx.conf").read_text()
    for old, new in replacements.items():
        assert old in site
        site = site.replace(old, str(new))
    (folder / "logs").mkdir()
    (folder / "site.conf").write_text(site)
    (folder / "main.conf").write_text(MAIN_CONFIGURATION)
    command = [program, "-p", folder, "-c", "main.conf", "-e", "logs/error.log"]
    with subprocess.Popen(command) as process:
        try:
            wait_until((folder / "nginx.pid").exists, 30)
            yield
        finally:
            process.terminate()


def statuses_of_secret_links(browser):
    """Visit each link, and fetch a file as a careless browser would from that page."""
    statuses = set()
    for path in SECRET_LINKS:
        link = browser.url + path
        for request in (link, Request(f"{browser.url}/static/app.css", headers={"Referer": link})):
            try:
                browser.open(request)
            except HTTPError as refusal:
                statuses.add(refusal.code)
    return statuses


def test_uploads_streams_and_secret_links_through_nginx(program, tmp_path, broker):
    certificate, key = make_certificate(tmp_path)
    plain_port, tls_port = free_port(0), free_port(0)
    url = f"https://127.0.0.1:{tls_port}"
    with closing(Cluster(tmp_path, broker)) as cluster:
        web_port = free_port(0)
        cluster.environment["TIMETABLER_URL"] = url
        server = cluster.web(web_port)
        cluster.import_worker()
        replacements = {
            "listen 80": f"listen 127.0.0.1:{plain_port}",
            "listen 443": f"listen 127.0.0.1:{tls_port}",
            "127.0.0.1:8000": f"127.0.0.1:{web_port}",
            "/etc/ssl/certs/timetabler.pem": certificate,
            "/etc/ssl/private/timetabler.key": key,
            "/var/log/nginx": tmp_path / "logs",
        }
        with nginx(program, tmp_path, replacements):
            browser = cluster.browser
            browser.url = url
            trusting = ssl.create_default_context(cafile=certificate)
            browser.opener = build_opener(
                ProxyHandler({}),
                HTTPSHandler(context=trusting),
                HTTPCookieProcessor(browser.cookies),
            )
            browser.opener.addheaders.append(("Origin", url))

            (folder := tmp_path / "tables").mkdir()
            enrolments, *_ = write_tables(folder)
            heading, *rows = enrolments.read_text().splitlines()
            padded = [f"{heading},remark", *(f"{row},{'x' * 1000}" for row in rows)]
            enrolments.write_text("\n".join(padded))
            assert enrolments.stat().st_size > 2 * 2**20
            plan = web.upload(browser, folder)
            assert plan.startswith(url)
            assert cluster.query("SELECT count(*) FROM plans_enrolment") == [(len(rows),)]

            # No worker takes the run, so its stream stays open, and a buffer would hold it back.
            run, _ = web.start_run(browser, plan, "1 hour")
            with browser.opener.open(f"{run}events/", timeout=30) as stream:
                assert stream.headers["Referrer-Policy"] == "strict-origin"
                lines = iter(stream)
                assert b"event: progress\n" in lines
                browser.post(f"{run}stop/", {})
                assert b"event: end\n" in lines

            with closing(HTTPConnection("127.0.0.1", plain_port)) as plain:
                plain.request("GET", SECRET_LINKS[0])
                assert plain.getresponse().headers["Location"].startswith("https://")
            assert 404 in statuses_of_secret_links(browser)
            server.kill()
            server.wait()
            assert statuses_of_secret_links(browser) == {502}

    logs = "".join(path.read_text() for path in (tmp_path / "logs").iterdir())
    assert [secret for secret in SECRETS if secret in logs] == []
    assert '"GET /my/[hidden]" 502' in logs
    assert '/runs/1/events/" 200' in logs
