"""The web application, for an ASGI server."""

import os

from django.core.asgi import get_asgi_application

from timetabler.runs.stream_thread import one_thread_for_streams

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "timetabler.settings")
application = one_thread_for_streams(get_asgi_application())
