"""Every change to a plan's data, with what the plan held before it, so that it can be undone."""
