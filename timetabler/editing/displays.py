"""Which way round a draft is edited."""

from timetabler.editing.display import Display
from timetabler.editing.drafts import Draft
from timetabler.kinds.rosters.editor import RosterDisplay


def display_of(draft: Draft) -> Display:
    return (Display if draft.layout.has_rooms else RosterDisplay)(draft)
