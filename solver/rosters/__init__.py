"""Duty rosters: each post of each duty gets a person."""
