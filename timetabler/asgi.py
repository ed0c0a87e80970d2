"""The web application, for an ASGI server."""

import gc
import os
import warnings
from pkgutil import resolve_name

from django.core.asgi import get_asgi_application

from timetabler.logs import hide_secrets_in_server_logs
from timetabler.threads import telling_of_plans, with_thread_pools

# WhiteNoise's files are small, so Django may read them whole without telling the user.
warnings.filterwarnings("ignore", "StreamingHttpResponse must consume synchronous iterators")

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "timetabler.settings")
site = with_thread_pools(get_asgi_application())
warmer = resolve_name("timetabler.season.warming:Warmer")()  # whose models need Django set up
application = telling_of_plans(site, warmer.ask)
# A large plan is millions of lasting objects, which the collector would otherwise keep walking.
gc.set_threshold(50_000, 20, 20)
hide_secrets_in_server_logs()
