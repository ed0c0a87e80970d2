"""The engine on the published benchmarks: `python -m benchmarks.engine --help`."""
