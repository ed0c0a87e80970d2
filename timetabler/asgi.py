"""The web application, for an ASGI server."""

import os
import warnings

from django.core.asgi import get_asgi_application

from timetabler.logs import hide_secrets_in_server_logs
from timetabler.threads import with_thread_pools

# WhiteNoise's files are small, so Django may read them whole without telling the user.
warnings.filterwarnings("ignore", "StreamingHttpResponse must consume synchronous iterators")

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "timetabler.settings")
application = with_thread_pools(get_asgi_application())
hide_secrets_in_server_logs()
