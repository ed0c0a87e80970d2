"""The engine on the published exam benchmarks: `python -m benchmarks.engine --help`."""
