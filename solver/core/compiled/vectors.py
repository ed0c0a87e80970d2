"""Operations on short rows, in LLVM's portable vector instructions.

Numba's own vectoriser is made for long loops, and leaves rows of 20 to 80 numbers to scalar code.
Rows must be contiguous, and padded to a whole number of `LANES`, or of `WIDE` where it says so.

An intrinsic is called with numba's types of its arguments. It returns its signature, and a function
`emit` that writes its instructions. Neither numba nor llvmlite has annotations for those objects.
"""

import math
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from solver.core.compiled import step

LANES = 8
WIDE = 16  # numbers of 32 bits, which fill one line of the processor's cache
_INT32, _INT64 = ir.IntType(32), ir.IntType(64)
_WIDE_INTEGERS, _WIDE_FLOATS = ir.VectorType(_INT32, WIDE), ir.VectorType(ir.FloatType(), WIDE)


def padded(length: int) -> int:
    """Round a length up to a whole number of `LANES`."""
    return math.ceil(length / LANES) * LANES


def wide_rows(matrix: np.ndarray, dtype: type, padding: float = 0) -> np.ndarray:
    """Return a copy in 32 bits, with rows padded to `WIDE` and aligned with the cache's lines."""
    rows, columns = matrix.shape
    width = math.ceil(columns / WIDE) * WIDE
    room: np.ndarray = np.full(rows * width + WIDE, padding, dtype)
    first = -(room.ctypes.data // room.itemsize) % WIDE
    table = room[first : first + rows * width].reshape(rows, width)
    table[:, :columns] = matrix
    return table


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


def _repeated(builder: Any, number: Any, lanes: Any) -> Any:
    """Return a vector of the type `lanes` with the same number in each."""
    vector = ir.Constant(lanes, None)
    for lane in range(lanes.count):
        vector = builder.insert_element(vector, number, _INT32(lane))
    return vector


@intrinsic
def add_scaled(_: Any, table: Any, row: Any, source: Any, of: Any, start: Any, scale: Any) -> Any:
    """`table[row] += scale * source[of]`, for `WIDE` columns of int32 matrices from `start`."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        sums, _ = _row(context, builder, signature, args, table=0, row=1)
        terms, _ = _row(context, builder, signature, args, table=2, row=3)
        at, scales = args[4], _repeated(builder, args[5], _WIDE_INTEGERS)
        added = builder.mul(scales, _load(builder, terms, at, _WIDE_INTEGERS))
        pointer = builder.bitcast(builder.gep(sums, [at]), _WIDE_INTEGERS.as_pointer())
        total = builder.add(_load(builder, sums, at, _WIDE_INTEGERS), added)
        builder.store(total, pointer, align=4)
        return context.get_dummy_value()

    return types.void(table, row, source, of, types.int64, types.int32), emit


@intrinsic
def subtract_rows(_: Any, target: Any, source: Any, first: Any, second: Any, start: Any) -> Any:
    """`target[0] = source[first] - source[second]`, for `WIDE` columns of int32 matrices.

    Return whether any of the differences is not 0.
    """

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        differences = context.make_array(signature.args[0])(context, builder, args[0]).data
        one, _ = _row(context, builder, signature, args, table=1, row=2)
        other, _ = _row(context, builder, signature, args, table=1, row=3)
        at, lanes = args[4], _WIDE_INTEGERS
        difference = builder.sub(_load(builder, one, at, lanes), _load(builder, other, at, lanes))
        pointer = builder.bitcast(builder.gep(differences, [at]), lanes.as_pointer())
        builder.store(difference, pointer, align=4)
        differs = builder.icmp_signed("!=", difference, ir.Constant(lanes, None))
        bits = ir.IntType(WIDE)
        return builder.icmp_unsigned("!=", builder.bitcast(differs, bits), bits(0))

    return types.boolean(target, source, first, second, types.int64), emit


@intrinsic
def within_limit(
    _: Any, costs: Any, extras: Any, counts: Any, row: Any, rates: Any, of: Any, at: Any, limit: Any
) -> Any:
    """Bit i says whether `costs[row] + extras[row] + counts[row] * rates[of] <= limit` at `at + i`.

    It takes `WIDE` columns. `costs` and `counts` are int32, and the rest and the sums are float32.
    """

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        def load(table: int, row: int, lanes: Any) -> Any:
            numbers, _ = _row(context, builder, signature, args, table=table, row=row)
            return _load(builder, numbers, args[6], lanes)

        cost = builder.sitofp(load(table=0, row=3, lanes=_WIDE_INTEGERS), _WIDE_FLOATS)
        count = builder.sitofp(load(table=2, row=3, lanes=_WIDE_INTEGERS), _WIDE_FLOATS)
        total = builder.fadd(cost, load(table=1, row=3, lanes=_WIDE_FLOATS))
        total = builder.fadd(total, builder.fmul(count, load(table=4, row=5, lanes=_WIDE_FLOATS)))
        found = builder.fcmp_ordered("<=", total, _repeated(builder, args[7], _WIDE_FLOATS))
        return builder.zext(builder.bitcast(found, ir.IntType(WIDE)), _INT64)

    return types.int64(costs, extras, counts, row, rates, of, types.int64, types.float32), emit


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
        bounds = _repeated(builder, args[3], lanes)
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
