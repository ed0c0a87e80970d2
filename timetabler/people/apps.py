from django.apps import AppConfig

from timetabler.plans.signals import person_renamed


class PeopleConfig(AppConfig):
    name = "timetabler.people"

    def ready(self) -> None:
        # It imports models, which are not loaded until now.
        from timetabler.people.storing import follow_rename

        person_renamed.connect(follow_rename)
