"""The decorators of all compiled code, and the folder in which numba keeps it.

`kernel` marks a function that Python calls, and `step` or `long_step` one that only kernels call.
None may allocate or raise: reference counting is switched off, because counting the arrays of a
board's state on every call would cost more than the move itself.
"""

import hashlib
import os
import threading
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

import numba
import platformdirs

from solver.core.compiled.deferring import StepCompiler

Function = TypeVar("Function", bound=Callable)
STEP_OPTIONS = {"error_model": "numpy", "_nrt": False}


def _cache_folder() -> Path:
    """Return a folder named after a hash of all the kernels' sources.

    Numba's own cache does not notice that a callee in another file has changed.
    """
    digest = hashlib.sha256()
    for path in sorted(Path(__file__).parents[2].rglob("*.py")):
        if path.parent.name in ("compiled", "board"):
            digest.update(path.read_bytes())
    root = os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_dir("timetabler")
    return Path(root) / f"kernels-{digest.hexdigest()[:16]}"


CACHE_FOLDER = _cache_folder()
_decorating = threading.Lock()  # two threads may each be importing a kind's kernels


def kernel(function: Function) -> Function:
    """Compile a function that Python calls, without the GIL, and cache it in `CACHE_FOLDER`."""
    # Numba has one cache folder for the whole process, but reads it only as it decorates.
    with _decorating:
        host_folder = numba.config.CACHE_DIR
        numba.config.CACHE_DIR = str(CACHE_FOLDER)
        try:
            return numba.njit(cache=True, nogil=True, **STEP_OPTIONS)(function)
        finally:
            numba.config.CACHE_DIR = host_folder


def step(function: Function) -> Function:
    """Compile a function that only compiled code calls, and inline it there."""
    return _compile_step(function, inline=True)


def long_step(function: Function) -> Function:
    """Compile a step that is called and not inlined, since its copies would be slow to compile."""
    return _compile_step(function, inline=False)


def _compile_step(function: Function, inline: bool) -> Function:
    dispatcher = numba.njit(
        pipeline_class=StepCompiler,
        forceinline=inline,
        no_cpython_wrapper=True,
        no_cfunc_wrapper=True,
        **STEP_OPTIONS,
    )(function)
    resolve = dispatcher.get_call_template

    def widened(args: tuple, keywords: dict) -> object:
        """Compile once for int64, not again for each width and each literal that callers pass."""
        wide = (numba.int64 if isinstance(arg, numba.types.Integer) else arg for arg in args)
        return resolve(tuple(wide), keywords)

    dispatcher.get_call_template = widened
    return dispatcher
