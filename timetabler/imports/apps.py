from django.apps import AppConfig


class ImportsConfig(AppConfig):
    name = "timetabler.imports"

    def ready(self) -> None:
        from timetabler.imports import (
            companion,  # noqa: F401  (they listen for signals)
            upload_cache,  # noqa: F401  (they listen for signals)
        )
