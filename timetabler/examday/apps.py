from django.apps import AppConfig


class ExamDayConfig(AppConfig):
    name = "timetabler.examday"

    def ready(self) -> None:
        from timetabler.examday import invigilating  # noqa: F401  (it listens for releases)
