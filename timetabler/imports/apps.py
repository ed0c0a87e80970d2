from django.apps import AppConfig
from django.db.models.signals import post_delete


class ImportsConfig(AppConfig):
    name = "timetabler.imports"

    def ready(self) -> None:
        # It imports models, which are not loaded until now.
        from timetabler.imports.upload_cache import erase_after_deletion

        post_delete.connect(erase_after_deletion, sender=self.get_model("Upload"))
