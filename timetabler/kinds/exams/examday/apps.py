from django.apps import AppConfig


class ExamDayConfig(AppConfig):
    name = "timetabler.kinds.exams.examday"

    def ready(self) -> None:
        from timetabler.kinds.exams.examday import invigilating  # noqa: F401  (it listens for releases)
