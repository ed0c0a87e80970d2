"""A compiler for steps, which leaves optimising them and making machine code to their kernels.

Numba does both for every function, with all that it calls inlined. A step is never run alone, so
that work is wasted, and it is repeated at each level of calls.
"""

from typing import Any

from llvmlite import binding
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler

ENVIRONMENT_PREFIX = "_ZN08NumbaEnv"


class _StepLibrary(JITCodeLibrary):
    """The code of one step, which is only ever linked into that of others."""

    def _optimize_final_module(self) -> None:
        """Do nothing."""

    def _finalize_final_module(self) -> None:
        """Load only the variables in which numba notes each function's environment."""
        variables = self._final_module.global_variables
        text = "\n".join(
            str(each) for each in variables if each.name.startswith(ENVIRONMENT_PREFIX)
        )
        self._codegen._add_module(binding.parse_assembly(text))
        self._finalized = True


class StepCompiler(Compiler):
    def compile_extra(self, function: Any) -> Any:
        self.state.library = _StepLibrary(self.state.targetctx.codegen(), function.__qualname__)
        return super().compile_extra(function)
