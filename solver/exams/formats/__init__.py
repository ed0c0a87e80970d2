"""The files of the published benchmarks."""
