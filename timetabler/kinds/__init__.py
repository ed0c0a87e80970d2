"""One package for each kind of plan. Shared code reaches them through `timetabler.registry`."""
