"""Handing a large named tuple to kernels and steps by its address.

Numba passes a tuple as one argument for each word of each of its arrays. With a hundred arrays,
compiling those calls takes minutes, and Python spends 30 microseconds on each call of a kernel.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba import types
from numba.core import cgutils
from numba.core.typing.templates import AttributeTemplate
from numba.extending import (
    NativeValue,
    infer_getattr,
    intrinsic,
    lower_getattr_generic,
    models,
    register_model,
    unbox,
)

from solver.core.compiled import kernel

Tuple = TypeVar("Tuple", bound=tuple)


class Address(types.Type):
    """The type of a named tuple's address. Its fields are read as the tuple's are."""

    def __init__(self, target: types.BaseNamedTuple) -> None:
        self.target = target
        super().__init__(name=f"Address({target})")

    def field_type(self, name: str) -> types.Type:
        """Return the type that reading a field gives. A tuple within stays an address."""
        field = self.target[self.target.fields.index(name)]
        return Address(field) if isinstance(field, types.BaseNamedTuple) else field


@register_model(Address)
class _AddressModel(models.PrimitiveModel):
    def __init__(self, manager: Any, address: Address) -> None:
        pointer = manager.lookup(address.target).get_value_type().as_pointer()
        super().__init__(manager, address, pointer)


@infer_getattr
class _Fields(AttributeTemplate):
    key = Address

    def generic_resolve(self, address: Address, name: str) -> types.Type | None:
        return address.field_type(name) if name in address.target.fields else None


@lower_getattr_generic(Address)
def _read_field(context: Any, builder: Any, address: Address, pointer: Any, name: str) -> Any:
    field = cgutils.gep_inbounds(builder, pointer, 0, address.target.fields.index(name))
    return field if isinstance(address.field_type(name), Address) else builder.load(field)


@intrinsic
def local_copy(_: Any, address: Address) -> tuple[Any, Callable]:
    """Return the address of a kernel's own copy of the tuple. The arrays' contents are not copied.

    The compiler can see that no write to an array changes this copy, and so reads each field once.
    """

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return cgutils.alloca_once_value(builder, builder.load(args[0]))

    return address(address), emit


@intrinsic
def _write(_: Any, value: Any, words: Any) -> tuple[Any, Callable]:
    """Write the tuple into an array of words if it fits, and return how many bytes it takes."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        array = context.make_array(words)(context, builder, args[1])
        size = context.get_constant(types.intp, context.get_abi_sizeof(args[0].type))
        with builder.if_then(
            builder.icmp_signed("<=", size, builder.mul(array.nitems, array.itemsize))
        ):
            builder.store(args[0], builder.bitcast(array.data, args[0].type.as_pointer()))
        return size

    return types.intp(value, words), emit


@kernel
def _lay_out(value: tuple, words: np.ndarray) -> int:
    return _write(value, words)


class LaidOut:
    """A named tuple as compiled code holds it. It keeps the tuple's arrays alive."""

    def __init__(self, value: tuple) -> None:
        self.value = value
        size = _lay_out(value, np.zeros(0, np.int64))
        self.words = np.zeros(size // 8 + 1, np.int64)
        _lay_out(value, self.words)
        self.address = self.words.ctypes.data
        self._numba_type_ = Address(numba.typeof(value))


@unbox(Address)
def _read_address(address: Address, laid_out: Any, boxing: Any) -> NativeValue:
    number = boxing.pyapi.object_getattr_string(laid_out, "address")
    pointer = boxing.pyapi.long_as_voidptr(number)
    boxing.pyapi.decref(number)
    return NativeValue(boxing.builder.bitcast(pointer, boxing.context.get_value_type(address)))


def by_address(value: Tuple) -> Tuple:
    """Return what stands for the named tuple in calls of kernels. Python cannot read its fields."""
    return cast(Tuple, LaidOut(value))
