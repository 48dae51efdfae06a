"""Eight floats that a kernel handles as one value, in the processor's vector registers.

numba vectorises long loops only. These work inside kernels, with `+ - * /` between two of them, and check
no bounds. A product and a sum may be fused, so the last bit depends on the processor. The
kernels' cache does not notice a change to this file.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba.core import cgutils, types
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

LANES = 8
_VECTOR = ir.VectorType(ir.DoubleType(), LANES)
_INDEX = ir.IntType(32)
_intrinsic: Callable[[Callable[..., Any]], Any] = intrinsic


class _LanesType(types.Type):
    pass


_lanes = _LanesType("lanes")


@register_model(_LanesType)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, numba_type: Any) -> None:
        super().__init__(manager, numba_type, _VECTOR)


def _define_operator(operation: Any, instruction: str) -> None:
    type_callable(operation)(lambda _: lambda a, b: _lanes if a == b == _lanes else None)
    lower_builtin(operation, _lanes, _lanes)(
        lambda _, code, __, pair: getattr(code, instruction)(*pair, flags=["contract"])
    )


_define_operator(operator.add, "fadd")
_define_operator(operator.sub, "fsub")
_define_operator(operator.mul, "fmul")
_define_operator(operator.truediv, "fdiv")


def _address(context: Any, code: Any, signature: Any, arguments: Any) -> Any:
    array = context.make_array(signature.args[0])(context, code, arguments[0])
    return code.bitcast(code.gep(array.data, [arguments[1]]), _VECTOR.as_pointer())


def _shuffled(code: Any, vector: Any, order: list[int]) -> Any:
    return code.shuffle_vector(vector, vector, ir.Constant(ir.VectorType(_INDEX, LANES), order))


def _choose(code: Any, comparison: str, a: Any, b: Any) -> Any:
    return code.select(code.fcmp_ordered(comparison, a, b), a, b)


@_intrinsic
def load(_: Any, array: Any, first: Any) -> Any:
    """`array.flat[first : first + LANES]` of a contiguous array of floats."""
    return _lanes(array, types.intp), lambda *call: call[1].load(_address(*call), align=8)


@_intrinsic
def store(_: Any, array: Any, first: Any, values: Any) -> Any:
    """`array.flat[first : first + LANES] = values`."""

    def build(context: Any, code: Any, signature: Any, arguments: Any) -> None:
        code.store(arguments[2], _address(context, code, signature, arguments), align=8)

    return types.void(array, types.intp, values), build


@_intrinsic
def every(_: Any, number: Any) -> Any:
    """One number in every lane."""

    def build(_: Any, code: Any, __: Any, arguments: Any) -> Any:
        return _shuffled(code, code.insert_element(_VECTOR(None), arguments[0], _INDEX(0)), [0] * LANES)

    return _lanes(types.float64), build


@_intrinsic
def lane(_: Any, values: Any, index: Any) -> Any:
    """`values[index]`."""
    return types.float64(values, types.intp), lambda _, code, __, pair: code.extract_element(*pair)


@_intrinsic
def rounded(_: Any, values: Any) -> Any:
    """`np.rint(values)`."""

    def build(_: Any, code: Any, __: Any, arguments: Any) -> Any:
        kind = ir.FunctionType(_VECTOR, [_VECTOR])
        return code.call(
            cgutils.get_or_insert_function(code.module, kind, f"llvm.rint.v{LANES}f64"), arguments
        )

    return _lanes(values), build


@_intrinsic
def lesser(_: Any, a: Any, b: Any) -> Any:
    """`np.where(a < b, a, b)`."""
    return _lanes(a, b), lambda _, code, __, pair: _choose(code, "<", *pair)


@_intrinsic
def greater(_: Any, a: Any, b: Any) -> Any:
    """`np.where(a > b, a, b)`."""
    return _lanes(a, b), lambda _, code, __, pair: _choose(code, ">", *pair)


@_intrinsic
def unless_below(_: Any, values: Any, a: Any, b: Any) -> Any:
    """`np.where(a < b, np.inf, values)`."""

    def build(_: Any, code: Any, __: Any, arguments: Any) -> Any:
        return code.select(
            code.fcmp_ordered("<", *arguments[1:]), _VECTOR([float("inf")] * LANES), arguments[0]
        )

    return _lanes(values, a, b), build


@_intrinsic
def least(_: Any, values: Any) -> Any:
    """`values.min()`."""

    def build(_: Any, code: Any, __: Any, arguments: Any) -> Any:
        vector, apart = arguments[0], LANES
        while apart := apart // 2:
            vector = _choose(code, "<", vector, _shuffled(code, vector, [i ^ apart for i in range(LANES)]))
        return code.extract_element(vector, _INDEX(0))

    return types.float64(values), build


@_intrinsic
def lanes_below(_: Any, a: Any, b: Any) -> Any:
    """An integer whose bit k is set if `a[k] < b[k]`."""

    def build(context: Any, code: Any, _: Any, pair: Any) -> Any:
        bits = code.bitcast(code.fcmp_ordered("<", *pair), ir.IntType(LANES))
        return code.zext(bits, context.get_value_type(types.intp))

    return types.intp(a, b), build


@_intrinsic
def lowest_bit(_: Any, bits: Any) -> Any:
    """The index of the lowest bit that is set."""
    return types.intp(types.intp), lambda _, code, __, given: code.cttz(given[0], cgutils.false_bit)
