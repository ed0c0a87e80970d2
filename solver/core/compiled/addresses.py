"""Handing a large named tuple to steps by its address.

Numba passes a tuple as one argument for each word of each of its arrays, and compiling hundreds of
arguments at every call takes minutes. An address is one argument. Once the steps are inlined, the
machine code is much the same.
"""

from collections.abc import Callable
from typing import Any

from numba import types
from numba.core import cgutils
from numba.core.typing.templates import AttributeTemplate
from numba.extending import infer_getattr, intrinsic, lower_getattr_generic, models, register_model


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
def address_of(typing_context: Any, value: types.BaseNamedTuple) -> tuple[Any, Callable]:
    """Return the address of a copy of the named tuple, which lasts until the kernel returns."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return cgutils.alloca_once_value(builder, arguments[0])

    return Address(value)(value), generate
