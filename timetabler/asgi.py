"""The web application, for an ASGI server."""

import os
import warnings

from django.core.asgi import get_asgi_application

from timetabler.runs.stream_thread import one_thread_for_streams

# WhiteNoise's files are small, so Django may read them whole without telling the user.
warnings.filterwarnings("ignore", "StreamingHttpResponse must consume synchronous iterators")

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "timetabler.settings")
application = one_thread_for_streams(get_asgi_application())
