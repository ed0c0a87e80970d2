"""The tables of a plan of course sections, by subject. `schema.py` puts them together."""
