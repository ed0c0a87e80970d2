"""Plans of any kind, and the pages that show and change their data."""
