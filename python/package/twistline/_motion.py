"""What every curve of poses can do."""

from __future__ import annotations

from itertools import pairwise
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arguments import Path, at_least_one, doubles
from ._poses import Samples
from ._settings import Twists
from ._warning import warn_of

# Where the parts of the samples start and end in their one array, in numbers for each sample.
_ENDS = 0, 3, 7, 10, 13, 16, 19


class Motion:
    """A curve of poses, over time or along a rod. Times are the file's own seconds."""

    # A curve cannot be changed, so an attribute that is set on one would be lost.
    __slots__ = "_document", "_motion"
    _document: _native.Document
    _motion: _native.Motion

    def __init__(self, document: _native.Document, motion: _native.Motion) -> None:
        self._document, self._motion = document, motion

    @property
    def span(self) -> tuple[float, float]:
        """The first and the last time."""
        return self._motion.span

    @property
    def duration(self) -> float:
        """The length of the span."""
        return self.span[1] - self.span[0]

    @property
    def group(self) -> str:
        """One of "SO3", "SE3" and "SO3xR3"."""
        return self._motion.group

    def sample(self, times: ArrayLike, *, twists: Twists | None = None) -> Samples:
        """The poses and their rates at a time, or at an array of times in any order.

        A time outside the `span` is a ValueError, unless the curve is a loop. Other threads run while an array is sampled.
        The arrays of one call share their memory, so copy one that is to outlive the others.

        By default the angular parts are in the body's axes. The linear parts are in the world's on "SO3xR3", and in
        the body's on "SE3". `twists` gives both in "body" or "world" axes, or as the "spatial" twist. An acceleration
        is the time derivative of the velocity's three numbers, so only "world" gives what an accelerometer would feel
        without gravity.

        >>> import twistline
        >>> curve = twistline.Spline([0, 2], positions=[[0, 0, 0], [4, 0, 0]])
        >>> curve.sample([0, 1, 2]).linear_velocity[:, 0]
        array([2., 2., 2.])
        """
        if isinstance(times, (float, int)):
            return Samples(np.array(times, np.float64), *self._motion.sample_one(times, twists))
        array = doubles("times", times).copy()
        columns, shape = self._motion.sample(array, twists).reshape(_ENDS[-1], array.size), array.shape
        return Samples(array, *(columns[first:end].reshape(*shape, end - first) for first, end in pairwise(_ENDS)))

    def write(
        self,
        path: Path,
        *,
        format: str | None = None,
        times: ArrayLike | None = None,
        count: int | None = None,
        rate: float | None = None,
        skip_missing: bool = False,
        twists: Twists | None = None,
        animate: bool = False,
        looks_along: Literal["x", "z", "-z"] | None = None,
        fov: float | None = None,
        size: tuple[int, int] | None = None,
        relative_to_backdrop: bool = False,
        dataparser: Path | None = None,
    ) -> None:
        """Writes a file, all or nothing. The arguments are the flags of `twistline sample`.

        `format` is "csv", "tum", "kitti", "euroc", "imu", "nerfstudio", "cameras", "gltf", "glb", "mcap" or "joints".
        By default it follows from the name, where .txt is TUM, .json nerfstudio, and cameras.json Gaussian splatting.

        The motion is sampled at `times`, at `count` even ones, or at `rate` a second. With none of these it is
        sampled at a recording's own times, or at 30 a second for a camera, or else at 101 even ones. `skip_missing`
        leaves out the times outside the span and in a recording's gaps.

        `twists` is for CSV, and `animate` moves a body along a rod in place of writing its surface. A camera looks
        along an axis of the body, with a vertical `fov` in degrees and a `size` in pixels. `relative_to_backdrop` and
        `dataparser` put the poses into a renderer's coordinates.

        >>> import twistline
        >>> twistline.Spline([0, 2], positions=[[0, 0, 0], [4, 0, 0]]).write("move.txt", rate=10)
        >>> len(twistline.read("move.txt"))
        21
        """
        if size is not None and len(size) != 2:
            raise ValueError(f"size must be a width and a height, and is {size!r}")
        arguments = {
            "format": format,
            "count": at_least_one("count", count),
            "rate": rate,
            "skip_missing": bool(skip_missing),
            "twists": twists,
            "animate": bool(animate),
            "looks_along": looks_along,
            "fov": fov,
            "size": None if size is None else [at_least_one("size", side) for side in size],
            "relative_to_backdrop": bool(relative_to_backdrop),
            "dataparser": dataparser,
        }
        warn_of(self._motion.write(path, None if times is None else doubles("times", times), arguments))

    def __getstate__(self) -> dict[str, Any]:
        """A method's curve carries its keys, and so does not need its recording's file."""
        method = self._motion.method
        document = self._document if method is None else self._document.without_recording(always=True)
        return {"fields": document.fields(), "method": method}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._document = document = _native.Document(state["fields"])
        self._motion = document.reference() if state["method"] is None else document.motion(state["method"])

    def __repr__(self) -> str:
        source = self._motion.method or "the reference"
        return f"<twistline.{type(self).__name__}: {source} on {self.group}, from {self.span[0]} to {self.span[1]}>"
