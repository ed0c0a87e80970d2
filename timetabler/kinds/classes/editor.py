"""Weekly classes need nothing beyond the shared editor."""

from timetabler.editing.editors import Editor

EDITOR = Editor
