"""The forms of a plan of course sections."""
