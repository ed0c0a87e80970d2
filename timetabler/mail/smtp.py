"""The connection to the mail server, and whether a failure is the server's or the letter's."""

import smtplib
from contextlib import suppress
from email.header import Header
from email.utils import parseaddr

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.mail import EmailMessage, get_connection
from django.core.validators import validate_email

from timetabler.mail.models import StoredLetter
from timetabler.wording import one_line

LONGEST_ANSWER = 300
# "Service not available" and "authentication required" would be said of any letter.
OUTAGE_CODES = (421, 530)
FIRST_FINAL_CODE = 500


class Outage(Exception):
    """The mail server takes no letters at present."""


class Refusal(Exception):
    """The mail server did not take one letter. Unless that `is_final`, it may do so later."""

    def __init__(self, answer: str, *, is_final: bool) -> None:
        super().__init__(answer)
        self.is_final = is_final


class Line:
    """A connection that is opened when it is needed, and kept from one letter to the next."""

    def __init__(self) -> None:
        self._backend = get_connection()
        self._is_open = False

    def send(self, letter: StoredLetter) -> None:
        """Raises Outage or Refusal if the letter was not taken."""
        message = _message(letter)
        if self._is_open:
            try:
                self._transmit(message)
                return
            except (Outage, OSError):
                self.close()  # servers end connections that are old or idle, so try a new one
        self._open()
        try:
            self._transmit(message)
        except OSError as error:
            # If it is this letter that breaks the connection, it must not hold up the others.
            self.close()
            raise Refusal(_in_words(error), is_final=False) from error

    def close(self) -> None:
        self._is_open = False
        with suppress(OSError):
            self._backend.close()

    def _open(self) -> None:
        try:
            self._backend.open()
        except (OSError, UnicodeError) as error:
            raise Outage(_in_words(error)) from error
        self._is_open = True

    def _transmit(self, message: EmailMessage) -> None:
        """Besides Outage and Refusal, it raises OSError if the connection breaks."""
        try:
            self._backend.send_messages([message])
        except smtplib.SMTPSenderRefused as error:
            raise Outage(f"It refuses the sender: {_in_words(error)}") from error
        except smtplib.SMTPRecipientsRefused as error:
            ((code, text),) = error.recipients.values()
            raise _failure(code, text) from error
        except smtplib.SMTPResponseException as error:
            raise _failure(error.smtp_code, error.smtp_error) from error
        except ValueError as error:
            raise Refusal(_in_words(error), is_final=True) from error


def _message(letter: StoredLetter) -> EmailMessage:
    try:
        validate_email(letter.address)
    except ValidationError as error:
        raise Refusal("That is not an e-mail address.", is_final=True) from error
    subject = one_line(letter.subject)
    if "=?" in subject:  # which mail programs would take for an encoding, unless it is in one
        subject = Header(subject, "utf-8").encode(maxlinelen=0)
    domain = parseaddr(settings.DEFAULT_FROM_EMAIL)[1].rpartition("@")[2]
    headers = {
        # A letter that is repeated keeps its id, by which many mail systems drop the copy.
        "Message-ID": f"<{letter.mailing.created:%Y%m%d%H%M%S%f}.{letter.pk}@{domain}>",
        "Auto-Submitted": "auto-generated",  # so that nobody's absence note answers it
    }
    return EmailMessage(subject=subject, body=letter.body, to=[letter.address], headers=headers)


def _failure(code: int, text: bytes | str) -> Outage | Refusal:
    if code in OUTAGE_CODES:
        # Every institution sees an outage, and these words may name the recipient.
        return Outage(f"It answered with code {code}.")
    return Refusal(_answer(code, text), is_final=code >= FIRST_FINAL_CODE)


def _answer(code: int, text: bytes | str) -> str:
    words = text.decode(errors="replace") if isinstance(text, bytes) else text
    return one_line(f"{code} {words}")[:LONGEST_ANSWER]


def _in_words(error: Exception) -> str:
    if isinstance(error, smtplib.SMTPResponseException):
        return _answer(error.smtp_code, error.smtp_error)
    words = error.strerror if isinstance(error, OSError) else None
    return one_line(words or str(error) or type(error).__name__)[:LONGEST_ANSWER]
