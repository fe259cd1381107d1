"""Finding the equal rows of a table: shared faces, shared edges and identical elements."""

import numpy as np

from fem.arrays import Ints
from fem.jit import kernel


def label_rows(rows: Ints) -> tuple[Ints, Ints]:
    """A label for each row, equal for equal rows, and the first row that has each label.

    Labels count up in order of first appearance. Hashing is ten times faster here than `np.unique`.
    """
    table = np.full(1 << (2 * len(rows)).bit_length(), -1, dtype=np.int64)
    labels, firsts = np.empty((2, len(rows)), dtype=np.int64)
    count = _label(np.ascontiguousarray(rows, dtype=np.int64), table, labels, firsts)
    return labels, firsts[:count]


@kernel
def _label(rows: Ints, table: Ints, labels: Ints, firsts: Ints) -> int:
    width, mask, count = rows.shape[1], len(table) - 1, 0
    for row in range(len(rows)):
        code = 0
        for column in range(width):
            code = (code ^ rows[row, column]) * 0x2545F4914F6CDD1D
            code ^= code >> 32
        slot = code & mask
        while table[slot] >= 0:
            other, column = firsts[table[slot]], 0
            while column < width and rows[row, column] == rows[other, column]:
                column += 1
            if column == width:
                break
            slot = (slot + 1) & mask
        if table[slot] < 0:
            table[slot], firsts[count] = count, row
            count += 1
        labels[row] = table[slot]
    return count
