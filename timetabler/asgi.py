"""The web application, for an ASGI server."""

import os
import warnings
from pkgutil import resolve_name

from django.core.asgi import get_asgi_application

from timetabler.collector import collect_seldom
from timetabler.logs import hide_secrets_in_server_logs
from timetabler.threads import telling_of_plans, with_thread_pools

# WhiteNoise's files are small, so Django may read them whole without telling the user.
warnings.filterwarnings("ignore", "StreamingHttpResponse must consume synchronous iterators")

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "timetabler.settings")
site = with_thread_pools(get_asgi_application())
warmer = resolve_name("timetabler.season.warming:Warmer")()  # whose models need Django set up
application = telling_of_plans(site, warmer.ask)
collect_seldom()
hide_secrets_in_server_logs()
