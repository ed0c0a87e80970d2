"""A program that calls the API with a token."""

from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client

from timetabler.api import tokens
from timetabler.api.models import Token


class Program(Client):
    def __init__(self, administrator, role, name="Nightly sync"):
        self.secret = tokens.make(administrator.user.member, name=name, role=role)
        self.token = Token.objects.latest("pk")
        headers = {"Authorization": f"Bearer {self.secret}"}
        super().__init__(enforce_csrf_checks=True, headers=headers)

    def read(self, url, **query):
        response = self.get(url, query)
        assert response.status_code == 200, response.text
        return response.json()

    def send(self, url, **body):
        return self.post(url, body, content_type="application/json")

    def upload(self, plan, texts, **options):
        files = [SimpleUploadedFile(name, text.encode()) for name, text in texts.items()]
        return self.post(at(plan, "/uploads"), {"files": files, **options})


def at(plan, path=""):
    return f"/api/v1/plans/{plan.pk}{path}"


def error_of(response, status):
    """Return an error's sentence and details, having checked its status and its shape."""
    assert response.status_code == status, response.text
    body = response.json()
    assert body.keys() == {"error", "details"}
    assert all(each.keys() == {"message", "field", "file", "line"} for each in body["details"])
    return body["error"], body["details"]
