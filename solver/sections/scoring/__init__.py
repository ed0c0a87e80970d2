"""The parts of the plain scorer, each of which yields the violations of one family."""
