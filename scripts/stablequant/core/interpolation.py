"""Local polynomial interpolation on a rectangular grid.

It needs only NumPy, because importing scipy.interpolate takes longer than a whole cell's work.
The lookup table and the log-density of maximum likelihood both take their weights from `Axis`.
"""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from .arguments import Array


class Axis:
    """Increasing nodes, of which each interval uses the nearest `order`."""

    def __init__(self, nodes: Array, order: int) -> None:
        self.nodes, self.widths = nodes, np.diff(nodes)
        # For each interval: its first node, and the matrix that takes the values at its nodes to
        # the coefficients of their polynomial, in units of the interval's width.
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
        # patches[i, j] is values[i : i + order, j : j + order], with its last two axes as one.
        self.patches = sliding_window_view(values.reshape(x.size, -1), (order, order * k))[:, ::k]

    def __call__(self, x: Array, y: Array) -> tuple[Array, Array, Array]:
        """The value, ∂/∂x and ∂/∂y at n points, each of shape (n, k)."""
        (i, along_x), (j, along_y) = self.x.weights(x), self.y.weights(y)
        rows = (along_x @ self.patches[i, j]).reshape(x.size, 2, self.order, self.components)
        out = along_y[:, None] @ rows  # by point, order of ∂/∂x, order of ∂/∂y and component
        return out[:, 0, 0], out[:, 1, 0], out[:, 0, 1]
