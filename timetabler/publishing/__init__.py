"""Releases, and the pages and calendars through which people see the current one."""
