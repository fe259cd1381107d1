"""The numerical kernels of the multifrontal LU factorisation."""

from typing import Any

import numpy as np

from fem.base.arrays import Floats, Ints
from fem.base.jit import kernel, lean_kernel

DONE, NO_ROOM = -1, -2
_BLOCK = 24  # columns eliminated by hand between calls to BLAS


@kernel
def factor_fronts(
    lane: Ints, tree: tuple[Ints, ...], listed: tuple[Ints, ...], upper: Floats, extra: Floats, scale: Floats,
    panels: Floats, workspace: Floats, dense: Floats, trsm: Any, gemm: Any,
    letters: Ints, numbers: Ints, scalars: Floats,
) -> tuple[int, int]:  # fmt: skip
    """Returns DONE, NO_ROOM or the unknown with no pivot, and the count of negative pivots.

    `dense` holds a front column by column. L, with a unit diagonal, and U transposed go to `panels`.
    """
    starts, row_starts, rows, panel_starts, update_starts, child_starts, children = tree
    entry_starts, entries, entry_rows, entry_columns = listed
    size, negatives = scale.shape[1], 0
    places, visits = np.full(starts[-1], 0), np.full(starts[-1], -1)
    offsets = np.empty(size * starts[-1], np.uint32)  # of a child's rows, in the front
    for front in lane:
        first, below = starts[front], rows[row_starts[front] : row_starts[front + 1]]
        count = starts[front + 1] - first
        width, length = size * count, size * (count + len(below))
        for index in range(count + len(below)):
            node = first + index if index < count else below[index - count]
            places[node], visits[node] = size * index, front
        for index in range(np.uint64(length * length)):
            dense[index] = 0
        for index in range(width):
            dense[index * (length + 1)] = scale[first + index // size, index % size] == 0
        for entry in entries[entry_starts[front] : entry_starts[front + 1]]:
            row, column = entry_rows[entry], entry_columns[entry]
            if visits[row] != front or visits[column] != front:
                return NO_ROOM, 0
            for i in range(size):
                for j in range(size):
                    value = upper[entry, i, j] if entry < len(upper) else extra[entry - len(upper), i, j]
                    value *= scale[row, i] * scale[column, j]
                    dense[(places[column] + j) * length + places[row] + i] += value
                    if entry < len(upper) and row != column:
                        dense[(places[row] + i) * length + places[column] + j] += value
        for child in children[child_starts[front] : child_starts[front + 1]]:
            height = size * (row_starts[child + 1] - row_starts[child])
            for index in range(row_starts[child + 1] - row_starts[child]):
                for i in range(size):
                    offsets[size * index + i] = places[rows[row_starts[child] + index]] + i
            for column in range(height):
                to, at = (
                    np.uint64(offsets[column] * length),
                    np.uint64(update_starts[child] + column * height),
                )
                for index in range(np.uint64(height)):
                    dense[to + offsets[index]] += workspace[at + index]

        failed = _eliminate(dense, width, length, trsm, gemm, letters, numbers, scalars)
        if failed >= 0:
            return size * first + failed, 0
        for pivot in range(width):
            negatives += dense[pivot * (length + 1)] < 0
            to, at = panel_starts[front] + pivot * (length + 1), pivot * (length + 1)
            _copy(dense, at, 1, panels[0], to, length - pivot)
            _copy(dense, at, length, panels[1], to, length - pivot)
            panels[0, to] = 1
        height = length - width
        for column in range(height):
            to = update_starts[front] + column * height
            _copy(dense, (width + column) * length + width, 1, workspace, to, height)
    return DONE, negatives


@lean_kernel
def _copy(source: Floats, at: int, step: int, target: Floats, to: int, count: int) -> None:
    """With unsigned indices, since a check for negative ones keeps a loop from being vectorised."""
    for index in range(np.uint64(count)):
        target[np.uint64(to) + index] = source[np.uint64(at) + np.uint64(step) * index]


@lean_kernel
def _eliminate(
    dense: Floats, width: int, length: int, trsm: Any, gemm: Any,
    letters: Ints, numbers: Ints, scalars: Floats,
) -> int:  # fmt: skip
    """Blocked LU of the first `width` columns. Returns a column with no pivot, or -1."""
    lower = np.int64(letters.ctypes.data)
    plain, unit = lower + 3, lower + 4
    at_block, one = np.int64(numbers.ctypes.data), np.int64(scalars.ctypes.data)
    at_rest, at_length = at_block + 4, at_block + 8
    for start in range(0, width, _BLOCK):
        stop = min(start + _BLOCK, width)
        for pivot in range(start, stop):
            value = dense[pivot * (length + 1)]
            column = dense[pivot * (length + 1) + 1 : (pivot + 1) * length]
            if not abs(value) > 1e-16:
                return pivot
            inverse = 1 / value
            for index in range(len(column)):
                column[index] *= inverse
            for other in range(pivot + 1, stop):
                multiple, target = dense[other * length + pivot], dense[other * length + pivot + 1 :]
                for index in range(len(column)):
                    target[index] -= multiple * column[index]
        if stop < length:
            numbers[0], numbers[1], numbers[2] = stop - start, length - stop, length
            corner = np.int64(dense.ctypes.data) + 8 * start * (length + 1)
            under, beside = corner + 8 * (stop - start), corner + 8 * (stop - start) * length
            trsm(lower, lower, plain, unit, at_block, at_rest, one, corner, at_length, beside, at_length)
            rest, minus_one = beside + under - corner, one + 8
            gemm(
                plain, plain, at_rest, at_rest, at_block,
                minus_one, under, at_length, beside, at_length, one, rest, at_length,
            )  # fmt: skip
    return -1
