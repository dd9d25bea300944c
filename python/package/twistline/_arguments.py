"""What callers give, as the arrays that the native half takes. Whatever is wrong is refused by its name."""

from __future__ import annotations

import operator
from collections.abc import Mapping
from os import PathLike
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._warning import warn_of

if TYPE_CHECKING:
    from scipy.spatial.transform import RigidTransform, Rotation

Array: TypeAlias = NDArray[np.float64]
Path: TypeAlias = str | PathLike[str]
Pins: TypeAlias = ArrayLike | Mapping[int, ArrayLike]
"""A vector for every key, or a dictionary with those of some keys by their indices."""

# A matrix that was stored in single precision keeps its last row far better than this.
_LAST_ROW_TOLERANCE = 1e-6
# The year 5138 in seconds, and 1973 in milliseconds.
_LATEST_SECONDS = 1e11
# A unit quaternion that was printed with two decimals keeps its length better than this.
_LENGTH_TOLERANCE = 0.03


def doubles(name: str, value: ArrayLike) -> Array:
    """In any shape, aligned and in C order."""
    first = value[0] if isinstance(value, (list, tuple)) and value else value
    if hasattr(first, "as_matrix") and hasattr(first, "single"):
        joined = "" if first is value else f", joined with {type(first).__name__}.concatenate"
        raise TypeError(f"{name} must hold numbers; give SciPy's Rotation as `rotations`, and RigidTransform as `poses`{joined}")
    if np.ma.is_masked(value):
        raise ValueError(f"{name} has masked entries; leave those out")
    try:
        given = np.asarray(value)
        # NumPy would drop an imaginary part, parse text, count a date in its own unit, and take None for NaN.
        if given.dtype.kind in "mM":
            raise TypeError("dates and durations become seconds with (times - times[0]) / np.timedelta64(1, 's')")
        if given.dtype.kind in "cSU" or value is None:
            raise TypeError(f"found {'None' if value is None else given.dtype}")
        return np.require(given, np.float64, ["C", "A"])
    except TypeError as error:
        raise TypeError(f"{name} must hold real numbers: {error}") from None
    except ValueError as error:
        raise ValueError(f"{name} must be an array of numbers: {error}") from None


def finite(name: str, value: ArrayLike, shape: tuple[int, ...]) -> Array:
    array = doubles(name, value)
    if array.shape != shape:
        hint = "; 4×4 matrices are given as `poses`" if array.shape[1:] == (4, 4) != shape[1:] else ""
        raise ValueError(f"{name} must have the shape {shape}, and has {array.shape}{hint}")
    if not np.isfinite(array).all():
        place = np.argwhere(~np.isfinite(array))[0]
        raise ValueError(f"{name}[{', '.join(map(str, place))}] is {array[tuple(place)]}")
    return array


def increasing_times(value: ArrayLike) -> Array:
    times = doubles("times", value)
    if times.ndim != 1 or not times.size:
        raise ValueError(f"times must have one dimension and at least one entry, and has the shape {times.shape}")
    finite("times", times, times.shape)
    if times[0] > _LATEST_SECONDS:
        raise ValueError(f"times must be in seconds, and {times[0]:.0f} looks like a stamp in a smaller unit, such as nanoseconds")
    for at in np.flatnonzero(times[1:] <= times[:-1])[:1]:
        raise ValueError(f"times must increase, and times[{at + 1}] is {times[at + 1]} after {times[at]}")
    return times


def at_least_one(name: str, value: int | None) -> int | None:
    if value is None:
        return None
    try:
        whole = operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be a whole number, and is {value!r}") from None
    if not 1 <= whole < 2**32:
        raise ValueError(f"{name} must be from 1 to {2**32 - 1}, and is {whole}")
    return whole


def _of_matrices(name: str, value: ArrayLike, count: int) -> tuple[Array, Array]:
    matrices = finite(name, value, (count, 4, 4))
    for at in np.flatnonzero(np.abs(matrices[:, 3] - [0, 0, 0, 1]).max(axis=1) > _LAST_ROW_TOLERANCE)[:1]:
        raise ValueError(f"the last row of {name}[{at}] must be 0, 0, 0, 1, and is {matrices[at, 3]}; is it transposed?")
    return doubles(name, matrices[:, :3, 3]), _native.quaternions(doubles(name, matrices[:, :3, :3]), name)


def _of_quaternions(value: ArrayLike, count: int, order: str) -> Array:
    if order not in ("xyzw", "wxyz"):
        raise ValueError(f'quaternion_order must be "xyzw" or "wxyz", and is {order!r}')
    quaternions = finite("quaternions", value, (count, 4))
    names = [str(name).lower() for name in getattr(value, "columns", [])]
    if names and names[0].endswith("w") and order == "xyzw":
        raise ValueError(f'the first column of quaternions is {names[0]}; give quaternion_order="wxyz"')
    if names and names[-1].endswith("w") and not names[0].endswith("w") and order == "wxyz":
        raise ValueError(f'the last column of quaternions is {names[-1]}; give quaternion_order="xyzw"')
    lengths = np.linalg.norm(quaternions, axis=1)
    for at in np.flatnonzero(np.abs(lengths - 1) > _LENGTH_TOLERANCE)[:1] if lengths.all() else []:
        warn_of([f"quaternions[{at}] has the length {lengths[at]:.3g}, and is normalised; are these the right columns?"])
    return quaternions if order == "xyzw" else doubles("quaternions", np.roll(quaternions, -1, axis=1))


def poses(
    count: int,
    positions: ArrayLike | None,
    quaternions: ArrayLike | None,
    rotations: Rotation | ArrayLike | None,
    matrices: RigidTransform | ArrayLike | None,
    quaternion_order: str,
) -> tuple[Array, Array]:
    """The positions and quaternions of `count` poses."""
    given: Any = matrices
    if matrices is not None:
        if any(part is not None for part in (positions, quaternions, rotations)):
            raise ValueError("give either `poses`, or `positions` with `quaternions` or `rotations`")
        if not hasattr(given, "translation"):
            return _of_matrices("poses", given, count)
        return (
            finite("poses.translation", given.translation, (count, 3)),
            finite("poses.rotation", given.rotation.as_quat(), (count, 4)),
        )
    if quaternions is not None and rotations is not None:
        raise ValueError("give either `quaternions` or `rotations`")
    if positions is None and quaternions is None and rotations is None:
        raise ValueError("give `positions`, `quaternions`, `rotations` or `poses`")
    given = rotations
    if quaternions is not None:
        turns = _of_quaternions(quaternions, count, quaternion_order)
    elif rotations is None:
        turns = np.tile([0.0, 0.0, 0.0, 1.0], (count, 1))
    elif hasattr(given, "as_quat"):
        turns = finite("rotations.as_quat()", given.as_quat(), (count, 4))
    else:
        turns = _native.quaternions(finite("rotations", given, (count, 3, 3)), "rotations")
    return np.zeros((count, 3)) if positions is None else finite("positions", positions, (count, 3)), turns


def _by_key(name: str, value: Pins | None, count: int) -> dict[int, list[float]]:
    if value is None:
        return {}
    if not isinstance(value, Mapping):
        return dict(enumerate(finite(name, value, (count, 3)).tolist()))
    return {key_index(name, at, count): finite(f"{name}[{at}]", row, (3,)).tolist() for at, row in value.items()}


def key_index(name: str, index: int, count: int) -> int:
    if isinstance(index, (bool, np.bool_)):
        raise TypeError(f"{name} takes indices, and np.flatnonzero makes those of a mask")
    if not hasattr(index, "__index__"):
        raise TypeError(f"{name} takes the keys' indices, not their times, and has {index!r}")
    if not -count <= operator.index(index) < count:
        raise IndexError(f"{name} names the key at index {index}, and there are {count} keys")
    return operator.index(index) % count


def pins(
    kind: str, angular: Pins | None, linear: Pins | None, count: int, needed: tuple[bool, bool]
) -> list[tuple[int, list[float], list[float]]]:
    """Both halves of each key's velocity or acceleration. A half that is not `needed` may be left out, and is zero."""
    names = f"angular_{kind}", f"linear_{kind}"
    halves = _by_key(names[0], angular, count), _by_key(names[1], linear, count)
    keys = sorted(halves[0].keys() | halves[1].keys())
    for name, half, is_needed in zip(names, halves, needed):
        for at in [at for at in keys if is_needed and at not in half][:1]:
            raise ValueError(f"a key's {kind} is given whole or not at all, and {name} lacks the key at index {at}")
    return [(at, halves[0].get(at, [0.0] * 3), halves[1].get(at, [0.0] * 3)) for at in keys]
