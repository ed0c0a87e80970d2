from django.apps import AppConfig


class ImportsConfig(AppConfig):
    name = "timetabler.imports"

    def ready(self) -> None:
        from timetabler.imports import companion, holding  # noqa: F401  (they listen for signals)
