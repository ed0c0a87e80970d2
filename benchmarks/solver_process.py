"""For `benchmarks.compare`: run `timetabler solve` for each line of arguments on standard input.

It runs on the checkout that PYTHONPATH names, and so uses nothing but the command's entry point.
"""

import io
import json
import sys
import time
from contextlib import redirect_stderr, redirect_stdout

from timetabler.cli.main import main

for line in sys.stdin:
    output, messages = io.StringIO(), io.StringIO()
    cpu_before, clock_before = time.process_time(), time.perf_counter()
    with redirect_stdout(output), redirect_stderr(messages):
        status = main(json.loads(line))
    cpu, clock = time.process_time() - cpu_before, time.perf_counter() - clock_before
    if status not in (0, 1):
        sys.exit(messages.getvalue())
    report = json.loads(output.getvalue())
    # The command times its search by the clock. The search is given that share of the CPU time.
    report["cpu_seconds"] = cpu * report["seconds"] / clock
    print(json.dumps(report), flush=True)
