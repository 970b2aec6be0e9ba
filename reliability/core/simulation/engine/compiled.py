"""How the engine's functions are compiled, and how they reach their tables.

Numba hands an array to a function as seven words, and every function here needs some thirty arrays. Passing them
would cost more than the work. So `bare` turns them into one address, behind which they are reached and indexed as
before. With NUMBA_BOUNDSCHECK=1 (and a NUMBA_CACHE_DIR of its own) they stay whole, and every index is checked.
"""

import operator
from collections.abc import Callable
from typing import Any, TypeVar, cast

from numba import config, njit, types
from numba.core import cgutils
from numba.core.typing.templates import AttributeTemplate
from numba.extending import infer_getattr, intrinsic, lower_builtin, lower_getattr_generic, models, register_model

F = TypeVar("F", bound=Callable[..., Any])


def step(function: F) -> F:
    """For a function that only compiled code calls. With no way in from Python, it compiles much faster."""
    return cast(F, njit(_nrt=False, no_cpython_wrapper=True, no_cfunc_wrapper=True, error_model="numpy")(function))


class _Table(types.CPointer):  # type: ignore[misc]
    """The address of an array's first row."""


class _Tables(types.Opaque):  # type: ignore[misc]
    """The address of a named tuple whose arrays are `_Table`s."""

    def __init__(self, whole: Any) -> None:
        self.whole = whole
        self.fields = {
            name: _Table(own.dtype) if isinstance(own, types.Array) and not config.BOUNDSCHECK else own
            for name, own in zip(whole.fields, whole, strict=True)
        }
        self.held = types.Tuple(list(self.fields.values()))
        super().__init__(f"Tables of {whole.instance_class.__name__}")

    @property
    def key(self) -> Any:
        return self.whole


class _Fields(AttributeTemplate):  # type: ignore[misc]
    key = _Tables

    def generic_resolve(self, tables: _Tables, name: str) -> Any:
        return tables.fields.get(name)


def _bare(_: Any, whole: Any) -> Any:
    tables = _Tables(whole)

    def lowered(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        values = [
            value if held == own else context.make_array(own)(context, builder, value).data
            for value, own, held in zip(cgutils.unpack_tuple(builder, arguments[0]), whole, tables.held, strict=True)
        ]
        place = cgutils.alloca_once_value(builder, context.make_tuple(builder, tables.held, values))
        return builder.bitcast(place, context.get_value_type(tables))

    return tables(whole), lowered


def _field(context: Any, builder: Any, tables: _Tables, address: Any, name: str) -> Any:
    held = builder.bitcast(address, context.get_value_type(tables.held).as_pointer())
    return builder.load(cgutils.gep_inbounds(builder, held, 0, list(tables.fields).index(name)))


def _row(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return context.unpack_value(builder, signature.return_type, builder.gep(arguments[0], [arguments[1]]))


# The result lives on the stack of the function that calls this.
bare = intrinsic(_bare)
register_model(_Table)(models.PointerModel)
register_model(_Tables)(models.OpaqueModel)
infer_getattr(_Fields)
lower_getattr_generic(_Tables)(_field)
lower_builtin(operator.getitem, _Table, types.Integer)(_row)
