"""A board of any kind behind one type, so that a kernel that works on it is compiled only once.

A handle holds the machine addresses of the kind's own kernels that place and lift an event.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from solver.core.compiled import step
from solver.core.compiled.addresses import LaidOut


class Handle(NamedTuple):
    """What compiled code may read of a board, and how it moves the board's events.

    It is good for as long as the board lives. E counts events, S slots and K kinds of violation.
    """

    place_address: int
    lift_address: int
    model: np.ndarray  # the words of the kind's model ...
    state: np.ndarray  # ... and of its state
    allowed: np.ndarray  # (E, S) where each event may go
    assignment: np.ndarray  # (E, columns) a live view. Rooms in a lifted event's row are its wish.
    tally: np.ndarray  # (K) a live count of each kind of violation
    distances: np.ndarray  # (K) what one violation adds to the distance from feasible
    costs: np.ndarray  # (K) what one violation adds to the cost


def new_handle(
    *,
    place_kernel: Callable[..., None],
    lift_kernel: Callable[..., None],
    model: tuple,
    state: tuple,
    allowed: np.ndarray,
    assignment: np.ndarray,
    tally: np.ndarray,
    distances: np.ndarray,
    costs: np.ndarray,
) -> Handle:
    """Compile or load a kind's two kernels, and return a handle that calls them.

    Both take the addresses of the model and the state, and an event. The first takes a slot too.
    """
    laid_model, laid_state = LaidOut(model), LaidOut(state)
    arguments = (laid_model._numba_type_, laid_state._numba_type_, types.int64)
    return Handle(
        place_address=_address_of(place_kernel, (*arguments, types.int64)),
        lift_address=_address_of(lift_kernel, arguments),
        model=laid_model.words,
        state=laid_state.words,
        allowed=np.ascontiguousarray(allowed),
        assignment=assignment,
        tally=tally,
        distances=distances,
        costs=costs,
    )


def _address_of(kernel: Any, arguments: tuple[types.Type, ...]) -> int:
    """Return the address at which C could call the kernel with arguments of these types."""
    kernel.compile(arguments)
    compiled = kernel.overloads[arguments]
    return compiled.library.get_pointer_to_function(compiled.fndesc.llvm_cfunc_wrapper_name)


@intrinsic
def _call(_: Any, address: Any, model: Any, state: Any, numbers: Any) -> tuple[Any, Callable]:
    """Call the kernel at the address with the two arrays' addresses and a tuple of int64s."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        values = [
            context.make_array(model)(context, builder, args[1]).data,
            context.make_array(state)(context, builder, args[2]).data,
            *cgutils.unpack_tuple(builder, args[3]),
        ]
        function = ir.FunctionType(cgutils.voidptr_t, [value.type for value in values])
        builder.call(builder.inttoptr(args[0], function.as_pointer()), values)
        return context.get_dummy_value()

    return types.none(address, model, state, numbers), emit


@step
def place(board: Handle, event: int, slot: int) -> None:
    """Put a lifted event in a slot. Rooms are chosen for it unless its row has some."""
    _call(board.place_address, board.model, board.state, (event, slot))


@step
def lift(board: Handle, event: int) -> None:
    """Take a placed event out of its slot and its rooms."""
    _call(board.lift_address, board.model, board.state, (event,))
