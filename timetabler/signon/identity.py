"""What the provider has said of somebody."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

EMAIL = "email"


@dataclass(frozen=True, kw_only=True)
class Identity:
    claims: Mapping[str, object]
    address: str  # in lower case, or blank
    is_verified: bool

    def values_of(self, claim: str) -> list[str]:
        """Return a claim's texts or whole numbers. An address counts only if it is verified."""
        if claim == EMAIL:
            return [self.address] if self.is_verified else []
        return _texts(self.claims.get(claim))


def identity_from(sources: Sequence[Mapping[str, object]], verified_claim: str) -> Identity:
    """Join the claims of several answers, of which the earlier prevail.

    An address is verified only if the very answer that gives it says so.
    """
    claims: dict[str, object] = {}
    for source in reversed(sources):
        claims.update(source)
    address = _address_in(claims)
    is_verified = bool(address) and any(
        _address_in(source) == address and _is_true(source.get(verified_claim))
        for source in sources
    )
    return Identity(claims=claims, address=address, is_verified=is_verified)


def _address_in(claims: Mapping[str, object]) -> str:
    """Ignore an address that is not ASCII, which in lower case could become somebody else's."""
    address = claims.get(EMAIL)
    if isinstance(address, str) and address.isascii() and address.isprintable():
        return address.strip().lower()
    return ""


def _is_true(value: object) -> bool:
    """Some providers send the word, and not JSON's value."""
    return value is True or value == "true"


def _texts(value: object) -> list[str]:
    items = value if isinstance(value, list) else [value]
    texts = [str(item).strip() for item in items if type(item) in (str, int)]
    return [text for text in texts if text and text.isprintable()]
