"""A numba type that holds one number for each of `WIDTH` episodes.

Code written with it reads like scalar code and compiles to the processor's vector instructions.
No operation mixes lanes, so an episode's result does not depend on its neighbours.
"""

import math
import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import njit, types
from numba.core import cgutils
from numba.extending import intrinsic, models, overload, register_model

WIDTH = 32
_VECTOR = ir.VectorType(ir.DoubleType(), WIDTH)
_INTEGERS = ir.VectorType(ir.IntType(64), WIDTH)


class _Lanes(types.Type):
    def __init__(self) -> None:
        super().__init__(name="Lanes")


_LANES = _Lanes()


@register_model(_Lanes)
class _Model(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, _VECTOR)


def _generate(emit: Callable[..., Any], *kinds: Any) -> tuple[Any, Any]:
    """The signature and code of an operation on lanes, with scalars spread over all lanes."""

    def codegen(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        vectors = []
        for kind, value in zip(signature.args, arguments, strict=True):
            if kind != _LANES:
                number = context.cast(builder, value, kind, types.float64)
                first = builder.insert_element(_VECTOR(None), number, ir.IntType(32)(0))
                value = builder.shuffle_vector(
                    first, first, ir.VectorType(ir.IntType(32), WIDTH)(None)
                )
            vectors.append(value)
        return emit(builder, *vectors)

    return _LANES(*kinds), codegen


def _llvm(name: str) -> Callable[..., Any]:
    def emit(builder: Any, *vectors: Any) -> Any:
        kind = ir.FunctionType(_VECTOR, [_VECTOR] * len(vectors))
        function = cgutils.get_or_insert_function(builder.module, kind, f"llvm.{name}.v{WIDTH}f64")
        return builder.call(function, vectors)

    return emit


def _define_operator(python: Any, instruction: str) -> None:
    @intrinsic
    def apply(_: Any, a: Any, b: Any) -> Any:
        return _generate(lambda builder, x, y: getattr(builder, instruction)(x, y), a, b)

    @overload(python)
    def choose(a, b):  # type: ignore[no-untyped-def]  # numba compares it with the lambda's
        return (lambda a, b: apply(a, b)) if _LANES in (a, b) else None


for _name in ("add", "sub", "mul", "truediv"):
    for _prefix in ("", "i"):
        _define_operator(getattr(operator, _prefix + _name), "f" + _name.removeprefix("true"))


@intrinsic
def spread(_: Any, a: Any) -> Any:
    return _generate(lambda _builder, x: x, a)


@intrinsic
def fma(_: Any, a: Any, b: Any, c: Any) -> Any:
    """a * b + c"""
    return _generate(_llvm("fmuladd"), a, b, c)


@intrinsic
def floor(_: Any, a: Any) -> Any:
    return _generate(_llvm("floor"), a)


@intrinsic
def magnitude(_: Any, a: Any) -> Any:
    return _generate(_llvm("fabs"), a)


@intrinsic
def if_less(_: Any, a: Any, b: Any, then: Any, otherwise: Any) -> Any:
    def emit(builder: Any, a: Any, b: Any, then: Any, otherwise: Any) -> Any:
        return builder.select(builder.fcmp_ordered("<", a, b), then, otherwise)

    return _generate(emit, a, b, then, otherwise)


@intrinsic
def as_float32(_: Any, a: Any) -> Any:
    singles = ir.VectorType(ir.FloatType(), WIDTH)
    return _generate(lambda builder, x: builder.fpext(builder.fptrunc(x, singles), _VECTOR), a)


@intrinsic
def _low_bits_as_exponent(_: Any, a: Any) -> Any:
    def emit(builder: Any, x: Any) -> Any:
        shifted = builder.shl(builder.bitcast(x, _INTEGERS), _INTEGERS([52] * WIDTH))
        return builder.bitcast(shifted, _VECTOR)

    return _generate(emit, a)


def _row(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    data = context.make_array(signature.args[0])(context, builder, arguments[0]).data
    return builder.gep(builder.bitcast(data, _VECTOR.as_pointer()), [arguments[1]])


@intrinsic
def load(_: Any, array: Any, row: Any) -> Any:
    """A row of a C-ordered float64 array that is `WIDTH` wide. Bounds are not checked."""

    def codegen(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(_row(context, builder, signature, arguments), align=8)

    return _LANES(array, types.intp), codegen


@intrinsic
def store(_: Any, array: Any, row: Any, value: Any) -> Any:
    def codegen(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        builder.store(arguments[2], _row(context, builder, signature, arguments), align=8)

    return types.none(array, types.intp, _LANES), codegen


# For helpers of the kernel: inlined, and without reference counts on the arrays that they borrow.
inlined: Any = njit(forceinline=True, _nrt=False, error_model="numpy", no_cpython_wrapper=True)


@inlined
def lesser(a: Any, b: Any) -> Any:
    return if_less(a, b, a, b)


@inlined
def greater(a: Any, b: Any) -> Any:
    return if_less(b, a, a, b)


_TAYLOR = tuple(1 / math.factorial(power) for power in range(12, -1, -1))
_ROUNDER = (
    1.5 * 2.0**52 + 1023
)  # adding it leaves round(x) plus the exponent's bias in the low bits
_LN2 = math.log(2)


@inlined
def exp(x: Any) -> Any:
    """e^x for x up to 700. Below -100 it stays at e^-100, which keeps slow subnormals rare."""
    x = greater(x, -100.0)
    rounded = fma(x, 1 / _LN2, _ROUNDER)
    rest = fma(rounded - _ROUNDER, -_LN2, x)
    series = spread(_TAYLOR[0])
    for index in range(1, len(_TAYLOR)):
        series = fma(series, rest, _TAYLOR[index])
    return series * _low_bits_as_exponent(rounded)
