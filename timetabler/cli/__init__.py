"""The `timetabler` command."""
