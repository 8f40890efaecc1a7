"""Local polynomial interpolation on a rectangular grid.

It needs only NumPy, because importing scipy.interpolate takes longer than a whole cell's work.
"""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from .arguments import Array


class Axis:
    """Increasing nodes, of which each interval uses the nearest `order`."""

    def __init__(self, nodes: Array, order: int) -> None:
        self.nodes, self.widths = nodes, np.diff(nodes)
        self.first = np.clip(np.arange(nodes.size - 1) - order // 2 + 1, 0, nodes.size - order)
        stencil = sliding_window_view(nodes, order)[self.first]
        local = (stencil - nodes[:-1, None]) / self.widths[:, None]
        self.powers = np.arange(order)
        self.basis = np.linalg.inv(local[..., None] ** self.powers)

    def weights(self, x: Array) -> tuple[NDArray[np.intp], Array]:
        """For each x, its first node and two rows of weights: for the value and for the slope."""
        i = np.searchsorted(self.nodes[1:-1], x, side="right")
        width = self.widths[i]
        monomials = np.zeros((x.size, 2, self.powers.size))
        monomials[:, 0] = np.vander((x - self.nodes[i]) / width, self.powers.size, increasing=True)
        monomials[:, 1, 1:] = monomials[:, 0, :-1] * (self.powers[1:] / width[:, None])
        return self.first[i], monomials @ self.basis[i]


class Surface:
    """A function of (x, y) with k components, from `values` of shape (x.size, y.size, k)."""

    def __init__(self, x: Array, y: Array, values: Array, order: int) -> None:
        self.x, self.y, self.order = Axis(x, order), Axis(y, order), order
        self.components = k = values.shape[2]
        self.patches = sliding_window_view(values.reshape(x.size, -1), (order, order * k))[:, ::k]

    def __call__(self, x: Array, y: Array) -> tuple[Array, Array, Array]:
        """The value, ∂/∂x and ∂/∂y at n points, each of shape (n, k)."""
        (i, along_x), (j, along_y) = self.x.weights(x), self.y.weights(y)
        rows = (along_x @ self.patches[i, j]).reshape(x.size, 2, self.order, self.components)
        out = along_y[:, None] @ rows
        return out[:, 0, 0], out[:, 1, 0], out[:, 0, 1]


def bicubic(values: Array, row: Array, column: Array) -> Array:
    """`values` at fractional indices that lie at least one node inside its edges.

    On an even grid, and without slopes, this is several times as fast as `Surface`.
    """

    def weights(t: Array) -> tuple[Array, ...]:
        inner, outer = t * (t - 1) / 6, (t + 1) * (t - 2) / 2
        return inner * (2 - t), outer * (t - 1), -outer * t, inner * (t + 1)

    i, j = row.astype(np.intp), column.astype(np.intp)
    flat, width = values.ravel(), values.shape[1]
    corner, across = (i - 1) * width + (j - 1), weights(column - j)
    total = np.zeros(corner.shape)
    for k, down in enumerate(weights(row - i)):
        total += down * sum(w * flat[k * width + m :].take(corner) for m, w in enumerate(across))
    return total
