"""Short vectors of numbers for kernels, on any processor that LLVM knows.

The solvers' innermost loops are too short and too scattered for numba to vectorise by itself.
An index counts through the whole of a contiguous array, whatever its shape, and is not checked.
"""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, models, register_model


class _Lanes(types.Type):
    def __init__(self, dtype: Any, count: int) -> None:
        self.dtype, self.count = dtype, count
        super().__init__(f"lanes({dtype}, {count})")


@register_model(_Lanes)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, lanes: _Lanes) -> None:
        super().__init__(
            manager, lanes, ir.VectorType(manager.lookup(lanes.dtype).get_value_type(), lanes.count)
        )


def _address(context: Any, builder: Any, signature: Any, arguments: Any, lanes: _Lanes) -> Any:
    data = context.make_array(signature.args[0])(context, builder, arguments[0]).data
    index = context.cast(builder, arguments[1], signature.args[1], types.intp)
    return builder.bitcast(builder.gep(data, [index]), context.get_value_type(lanes).as_pointer())


@intrinsic(prefer_literal=True)
def load(typing: Any, array: Any, index: Any, count: Any) -> Any:
    """`count` numbers from `index` on. `count` is a constant."""
    lanes = _Lanes(array.dtype, count.literal_value)

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(_address(context, builder, signature, arguments, lanes), align=1)

    return lanes(array, index, count), emit


@intrinsic
def store(typing: Any, array: Any, index: Any, lanes: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        builder.store(arguments[2], _address(context, builder, signature, arguments, lanes), align=1)

    return types.none(array, index, lanes), emit


@intrinsic(prefer_literal=True)
def spread(typing: Any, value: Any, filled: Any, count: Any) -> Any:
    """`value` in the first `filled` of `count` lanes, and 0 in the others. Both are constants."""
    lanes = _Lanes(value, count.literal_value)

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        vector = ir.Constant(context.get_value_type(lanes), None)
        for lane in range(filled.literal_value):
            vector = builder.insert_element(vector, arguments[0], cgutils.int32_t(lane))
        return vector

    return lanes(value, filled, count), emit


@intrinsic
def add_product(typing: Any, total: Any, first: Any, second: Any) -> Any:
    """total + first * second, lane by lane."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.fadd(
            arguments[0], builder.fmul(*arguments[1:], flags=["contract"]), flags=["contract"]
        )

    return total(total, total, total), emit


@intrinsic
def total(typing: Any, lanes: Any) -> Any:
    """The sum over a power of two of lanes."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        vector, count = arguments[0], lanes.count
        while count := count // 2:
            picks = (list(range(start, start + count)) for start in (0, count))
            masks = (ir.Constant(ir.VectorType(cgutils.int32_t, count), pick) for pick in picks)
            vector = builder.fadd(*[builder.shuffle_vector(vector, vector, mask) for mask in masks])
        return builder.extract_element(vector, cgutils.int32_t(0))

    return lanes.dtype(lanes), emit


@intrinsic
def prefetch(typing: Any, array: Any, index: Any) -> Any:
    """Start fetching the memory at `index`. It may lie outside the array: nothing is read."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        address = _address(context, builder, signature, arguments, _Lanes(array.dtype, 1))
        kind = ir.FunctionType(ir.VoidType(), [cgutils.voidptr_t, *[cgutils.int32_t] * 3])
        hint = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
        reading, keep, data = map(cgutils.int32_t, (0, 3, 1))
        builder.call(hint, [builder.bitcast(address, cgutils.voidptr_t), reading, keep, data])

    return types.none(array, index), emit
