"""A real OpenID Connect provider on loopback, and the steps of signing in through it."""

import json
import threading
from uuid import uuid4

import flask
import oidc_provider_mock
import requests
from werkzeug.serving import make_server

from tests.web_fixtures import PageClient


class IdentityProvider:
    """`changes` holds, by path, fields to put into its answers. None takes a field out."""

    def __init__(self):
        self.changes = {}
        app = oidc_provider_mock.app(require_nonce=True)
        app.after_request(self._changed)
        self._server = make_server("127.0.0.1", 0, app, threaded=True)
        self.url = f"http://127.0.0.1:{self._server.server_port}"
        threading.Thread(target=self._server.serve_forever, args=[0.02], daemon=True).start()

    def close(self):
        self._server.shutdown()

    def register(self, site):
        """Return the environment of a site at this address."""
        wanted = {"redirect_uris": [f"{site}/sign-on/return/"]}
        client = requests.post(f"{self.url}/oauth2/clients", json=wanted).json()
        return {
            "TIMETABLER_OIDC_ISSUER": self.url,
            "TIMETABLER_OIDC_CLIENT_ID": client["client_id"],
            "TIMETABLER_OIDC_CLIENT_SECRET": client["client_secret"],
            "TIMETABLER_OIDC_NAME": "Example ID",
        }

    def add_person(self, **claims):
        """Return their subject. The claims go into the ID token, over the provider's own."""
        subject = uuid4().hex
        requests.put(f"{self.url}/users/{subject}", json=claims).raise_for_status()
        return subject

    def way_back(self, client, start="/sign-on/", **claims):
        """Sign in at the provider, and return the address to which it sends the browser."""
        form = {"sub": self.add_person(**claims)}
        return requests.post(client.get(start).url, form, allow_redirects=False).headers["Location"]

    def sign_in(self, start="/sign-on/", **claims):
        """Return a new browser, whose `page` is the one on which it lands."""
        client = PageClient()
        client.page = client.get(self.way_back(client, start, **claims), follow=True)
        return client

    def _changed(self, response):
        if changes := self.changes.get(flask.request.path):
            fields = response.json | changes
            response.data = json.dumps({k: v for k, v in fields.items() if v is not None})
        return response
