"""Keep secret links out of the logs. Whoever reads one could open a student's page, or join."""

import logging
import re

HIDDEN = "[hidden]"
SLASH = r"(?:/|%2F)+"
# What follows these paths is secret, even if it is cut short.
SECRET_PATH = re.compile(
    rf"({SLASH}(?:my|public|join|setup|password{SLASH}reset{SLASH}\w+){SLASH})[\w-]+", re.IGNORECASE
)
# A token anywhere else, as in a mistyped link or an exception's message, is known by its shape.
TOKEN = re.compile(r"[0-9a-f]{32,}|(?<![\w-])[\w-]{43}(?![\w-])")
# The provider sends a one-time code back in the query.
SIGN_ON_QUERY = re.compile(r"(/sign-on/return/?\?)\S+")
# A search may be for somebody's name. `back` and `next` can hold the address of one.
SEARCH = re.compile(r"([?&](?:q|find|back|next)=)[^&\s\"]+")
# These have handlers of their own, which Django's settings do not reach.
SERVER_LOGGERS = ("uvicorn.access", "uvicorn.error")


def without_secrets(text: str) -> str:
    text = SIGN_ON_QUERY.sub(rf"\1{HIDDEN}", text)
    text = SEARCH.sub(rf"\1{HIDDEN}", text)
    return TOKEN.sub(HIDDEN, SECRET_PATH.sub(rf"\1{HIDDEN}", text))


class HideSecrets(logging.Filter):
    """Rewrites a record's message and its traceback."""

    def filter(self, record: logging.LogRecord) -> bool:
        if record.name == "uvicorn.access" and isinstance(record.args, tuple):
            # Its formatter takes the arguments apart, so they must stay as many.
            record.args = tuple(
                without_secrets(each) if isinstance(each, str) else each for each in record.args
            )
        else:
            record.msg = without_secrets(record.getMessage())
            record.args = ()
        if record.exc_info:
            traceback = logging.Formatter().formatException(record.exc_info)
            record.exc_text = without_secrets(traceback)
        return True


def hide_secrets_in_server_logs() -> None:
    """Filter what uvicorn logs, and what libraries log that have no handler."""
    for name in SERVER_LOGGERS:
        logging.getLogger(name).addFilter(HideSecrets())
    if logging.lastResort:
        logging.lastResort.addFilter(HideSecrets())
