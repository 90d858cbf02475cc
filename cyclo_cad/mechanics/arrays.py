import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Indices = NDArray[np.intp]


def distinct(columns: Array) -> tuple[Array, Indices]:
    """Return each column once, and where each of the given ones is among those."""
    order = np.lexsort(columns) if len(columns) else np.arange(columns.shape[1])
    ordered, is_new = columns[:, order], np.ones(len(order), dtype=bool)
    is_new[1:] = (ordered[:, 1:] != ordered[:, :-1]).any(axis=0)
    places = np.empty_like(order)
    places[order] = np.cumsum(is_new) - 1
    return ordered[:, is_new], places


def motionless(positions: Array) -> Array:
    """Return the motion of standing at these positions: they, then speeds and accelerations of 0."""
    return np.multiply.outer([1, 0, 0], positions)
