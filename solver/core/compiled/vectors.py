"""Operations on short rows, in LLVM's portable vector instructions.

Numba's own vectoriser is made for long loops, and leaves rows of 20 to 80 numbers to scalar code.
Rows must be contiguous, and padded with zeros to a whole number of `LANES`.

An intrinsic is called with numba's types of its arguments. It returns its signature, and a function
`emit` that writes its instructions. Neither numba nor llvmlite has annotations for those objects.
"""

import math
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from solver.core.compiled import step

LANES = 8
_INT32, _INT64 = ir.IntType(32), ir.IntType(64)


def padded(length: int) -> int:
    """Round a length up to a whole number of `LANES`."""
    return math.ceil(length / LANES) * LANES


def _row(context: Any, builder: Any, signature: Any, args: Any, table: int, row: int) -> Any:
    """Return a pointer to row `args[row]` of the matrix `args[table]`, and the row's length."""
    array = context.make_array(signature.args[table])(context, builder, args[table])
    width = builder.extract_value(array.shape, 1)
    at = context.cast(builder, args[row], signature.args[row], types.int64)
    return builder.gep(array.data, [builder.mul(at, width)]), width


def _load(builder: Any, row: Any, at: Any, lanes: Any) -> Any:
    """Load a vector of the type `lanes` from position `at` of a row."""
    pointer = builder.bitcast(builder.gep(row, [at]), lanes.as_pointer())
    return builder.load(pointer, align=4, typ=lanes)


@intrinsic
def dot_change(_: Any, counts: Any, row: Any, prices: Any, old: Any, new: Any) -> Any:
    """`counts[row] @ (prices[new] - prices[old])` for int32 matrices. The result must fit int32."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        lanes = ir.VectorType(_INT32, LANES)
        amounts, width = _row(context, builder, signature, args, table=0, row=1)
        before, _ = _row(context, builder, signature, args, table=2, row=3)
        after, _ = _row(context, builder, signature, args, table=2, row=4)
        total = cgutils.alloca_once(builder, lanes)
        builder.store(ir.Constant(lanes, None), total)
        with cgutils.for_range_slice(builder, _INT64(0), width, _INT64(LANES)) as (at, _):
            change = builder.sub(
                _load(builder, after, at, lanes), _load(builder, before, at, lanes)
            )
            product = builder.mul(_load(builder, amounts, at, lanes), change)
            builder.store(builder.add(builder.load(total), product), total)
        add_up = cgutils.get_or_insert_function(
            builder.module, ir.FunctionType(_INT32, [lanes]), f"llvm.vector.reduce.add.v{LANES}i32"
        )
        return builder.sext(builder.call(add_up, [builder.load(total)]), _INT64)

    return types.int64(counts, row, prices, old, new), emit


@intrinsic
def common_words(_: Any, first: Any, a: Any, second: Any, b: Any, start: Any) -> Any:
    """Bit i says whether the bitsets `first[a]` and `second[b]` meet in word `start + i`."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        lanes = ir.VectorType(_INT64, LANES)
        one, _ = _row(context, builder, signature, args, table=0, row=1)
        other, _ = _row(context, builder, signature, args, table=2, row=3)
        at = args[4]
        both = builder.and_(_load(builder, one, at, lanes), _load(builder, other, at, lanes))
        found = builder.icmp_unsigned("!=", both, ir.Constant(lanes, None))
        return builder.zext(builder.bitcast(found, ir.IntType(LANES)), _INT64)

    return types.int64(first, a, second, b, types.int64), emit


@intrinsic
def at_least(_: Any, table: Any, row: Any, start: Any, least: Any) -> Any:
    """Bit i says whether `table[row, start + i] >= least`, for `LANES` of an int32 matrix."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        lanes = ir.VectorType(_INT32, LANES)
        numbers, _ = _row(context, builder, signature, args, table=0, row=1)
        bounds = ir.Constant(lanes, None)
        for lane in range(LANES):
            bounds = builder.insert_element(bounds, args[3], _INT32(lane))
        found = builder.icmp_signed(">=", _load(builder, numbers, args[2], lanes), bounds)
        return builder.zext(builder.bitcast(found, ir.IntType(LANES)), _INT64)

    return types.int64(table, row, types.int64, types.int32), emit


@intrinsic
def lowest_bit(_: Any, word: Any) -> Any:
    """Return the position of the lowest set bit of a word that is not 0."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.cttz(args[0], ir.IntType(1)(1))

    return types.int64(types.int64), emit


@intrinsic
def count_bits(_: Any, word: Any) -> Any:
    """Count the set bits of a word."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.ctpop(args[0])

    return types.int64(types.int64), emit


@intrinsic
def unsigned(_: Any, index: Any) -> Any:
    """Mark an index as not negative, so that numba leaves out its test for wrapping round."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return args[0]

    return types.uint32(types.uint32), emit


@intrinsic
def scalar_load(_: Any, items: Any, at: Any) -> Any:
    """Return `items[at]` of an int32 array, as an index, in a way that keeps its loop scalar.

    LLVM turns a loop of table look-ups into gather instructions, which on some Intel processors
    take several times as long. It leaves alone a loop that has an atomic load.
    """

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        array = context.make_array(signature.args[0])(context, builder, args[0])
        return builder.load_atomic(builder.gep(array.data, [args[1]]), "monotonic", 4, typ=_INT32)

    return types.uint32(items, types.int64), emit


@step
def flip(bitsets: np.ndarray, row: int, member: int) -> None:
    """Toggle a member of one of `bitsets` (rows, words), whose words have 64 bits."""
    bitsets[row, member >> 6] ^= 1 << (member & 63)
