"""The exchange with the provider: OpenID Connect's code flow, with PKCE, through Authlib.

The provider's description and keys are fetched for each sign-in. So nobody is sent to a provider
that is down, and a change of its keys holds at once.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from http import HTTPStatus

from authlib.common.errors import AuthlibBaseError
from authlib.integrations.base_client import MismatchingStateError
from authlib.integrations.django_client import DjangoIntegration, DjangoOAuth2App
from django.http import HttpRequest, HttpResponse
from joserfc.errors import JoseError
from requests import RequestException

from timetabler.environment import Provider
from timetabler.signon.identity import Identity, identity_from
from timetabler.signon.refusals import Refusal

NAME = "provider"  # under which Authlib keeps the state and the nonce in the session
TIMEOUT_SECONDS = 10
CLOCK_SKEW_SECONDS = 60
NEEDED = ("issuer", "authorization_endpoint", "token_endpoint", "jwks_uri")
ALGORITHMS = "id_token_signing_alg_values_supported"


def redirect_to(
    provider: Provider, request: HttpRequest, *, return_address: str, ask_again: bool
) -> HttpResponse:
    """Send the browser to sign in. With `ask_again`, the provider ignores its own session."""
    with _explaining_failures():
        return _client(provider).authorize_redirect(
            request, return_address, prompt="login" if ask_again else None
        )


def identify(provider: Provider, request: HttpRequest) -> Identity:
    """Return who has come back from the provider, or raise Refusal."""
    if request.GET.get("error") == "access_denied":
        raise Refusal("You were not signed in", "It was cancelled, or your provider declined.")
    with _explaining_failures():
        client = _client(provider)
        # Authlib checks the state, signature, nonce and times unasked, but not the audience.
        expected = {
            "iss": {"essential": True, "value": client.server_metadata["issuer"]},
            "aud": {"essential": True, "value": provider.client_id},
        }
        token = client.authorize_access_token(
            request, claims_options=expected, leeway=CLOCK_SKEW_SECONDS
        )
        if "id_token" not in token:
            raise _untrusted("It sent no ID token.")
        sources = [token["userinfo"]]
        # Many providers leave the address and their own claims out of the ID token.
        if client.server_metadata.get("userinfo_endpoint"):
            sources.append(client.userinfo(token=token))
    if sources[0]["sub"] != sources[-1].get("sub"):
        raise _untrusted("Its ID token and its user information are about different people.")
    return identity_from(sources, provider.verified_claim)


def _client(provider: Provider) -> DjangoOAuth2App:
    """Return a client that has read the provider's description, and found it to be the issuer's."""
    issuer = provider.issuer.rstrip("/")
    client = DjangoOAuth2App(
        DjangoIntegration(NAME),
        name=NAME,
        client_id=provider.client_id,
        client_secret=provider.client_secret,
        server_metadata_url=f"{issuer}/.well-known/openid-configuration",
        client_kwargs={
            "scope": " ".join(provider.scopes),
            "code_challenge_method": "S256",
            "default_timeout": TIMEOUT_SECONDS,
        },
    )
    metadata = client.load_server_metadata()
    for key in NEEDED:
        if not isinstance(metadata.get(key), str):
            raise _untrusted(f"Its description has no {key}.")
    if metadata["issuer"].rstrip("/") != issuer:
        raise _untrusted(f"It calls itself {metadata['issuer']!r}, and not {provider.issuer!r}.")
    signed = [each for each in metadata.get(ALGORITHMS, []) if each != "none"]
    metadata[ALGORITHMS] = signed or ["RS256"]
    methods = metadata.get("token_endpoint_auth_methods_supported", [])
    if "client_secret_post" in methods and "client_secret_basic" not in methods:
        client.client_kwargs["token_endpoint_auth_method"] = "client_secret_post"
    return client


@contextmanager
def _explaining_failures() -> Iterator[None]:
    try:
        yield
    except RequestException as error:
        raise Refusal(
            "The sign-in service is not answering",
            "Try again in a few minutes. If it goes on, tell whoever runs this site.",
            status=HTTPStatus.BAD_GATEWAY,
            cause=str(error),
        ) from error
    except MismatchingStateError as error:
        raise Refusal(
            "That sign-in has expired",
            "It was used already, or began in another browser. Cookies must be allowed.",
            status=HTTPStatus.BAD_REQUEST,
        ) from error
    # The last three come of answers that are JSON, but not of the shape that they should be.
    except (AuthlibBaseError, JoseError, KeyError, TypeError, ValueError) as error:
        raise _untrusted(repr(str(error)[:300])) from error


def _untrusted(cause: str) -> Refusal:
    return Refusal(
        "The sign-in service's answer was refused",
        "Try again. If it goes on, tell whoever runs this site: the server's log has the reason.",
        cause=cause,
    )
