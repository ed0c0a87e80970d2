"""The evolutionary method, and its hyper-heuristic, from Wrocław University of Technology."""
