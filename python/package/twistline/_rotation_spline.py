"""A stand-in for SciPy's class of the same name."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Literal, overload

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arguments import Array, doubles, finite

if TYPE_CHECKING:
    from scipy.spatial.transform import Rotation


class RotationSpline:
    """The curve of `scipy.spatial.transform.RotationSpline`, with its arguments, results and errors.

    As there, the angular velocity at each end is that of the shortest way to the next key, and outside the keys the
    first or the last cubic runs on. SciPy stops its solver after ten steps, so where keys turn very far its curve
    differs a little from this one, which has converged.

    >>> import twistline
    >>> from scipy.spatial.transform import Rotation
    >>> spline = twistline.RotationSpline([0, 2], Rotation.from_rotvec([[0, 0, 0], [0, 0, 1]]))
    >>> spline(3).as_rotvec().round(9) + 0, spline(3, 1).round(9) + 0
    (array([0. , 0. , 1.5]), array([0. , 0. , 0.5]))
    """

    times: Array
    rotations: Rotation

    def __init__(self, times: ArrayLike, rotations: Rotation) -> None:
        # Scripts match on SciPy's messages, so these errors have the same text.
        if rotations.single:
            raise ValueError("`rotations` must be a sequence of rotations.")
        quaternions = doubles("rotations", rotations.as_quat())
        if quaternions.ndim > 2:
            raise ValueError("Rotations with more than 1 leading dimension are not supported.")
        count = len(quaternions)
        if count < 2:
            raise ValueError("`rotations` must contain at least 2 rotations.")
        stamps = np.array(times, dtype=float)
        if stamps.ndim != 1:
            raise ValueError("`times` must be 1-dimensional.")
        if len(stamps) != count:
            raise ValueError(
                "Expected number of rotations to be equal to number of timestamps given, "
                f"got {count} rotations and {len(stamps)} timestamps."
            )
        if (stamps[1:] <= stamps[:-1]).any():
            raise ValueError("Values in `times` must be in a strictly increasing order.")
        self._curve = _native.Rotations(finite("times", stamps, (count,)), np.zeros((count, 3)), quaternions)
        self.times, self.rotations = stamps, rotations

    @overload
    def __call__(self, times: ArrayLike, order: Literal[0] = 0) -> Rotation: ...
    @overload
    def __call__(self, times: ArrayLike, order: Literal[1, 2]) -> Array: ...
    def __call__(self, times: ArrayLike, order: int = 0) -> Rotation | Array:
        """The rotation for the `order` 0, the angular velocity in body axes for 1, and its rate for 2."""
        if order not in (0, 1, 2):
            raise ValueError("`order` must be 0, 1 or 2.")
        if isinstance(times, (float, int)):
            result = self._curve.at_one(times, int(order))
            is_unknown = not order and math.isnan(result[3])
        else:
            stamps = np.require(times, float, ["C", "A", "E"])
            if stamps.ndim > 1:
                raise ValueError("`times` must be at most 1-dimensional.")
            rows = self._curve.at(stamps, int(order))
            result, is_unknown = rows if stamps.ndim else rows[0], not order and math.isnan(rows[:, 3].sum())
        if is_unknown:
            raise ValueError("`times` holds a NaN, or a time too far from the keys to give a rotation.")
        return result if order else type(self.rotations)(result, normalize=False, copy=False)

    def __reduce__(self) -> tuple[type[RotationSpline], tuple[Array, Rotation]]:
        return type(self), (self.times, self.rotations)
