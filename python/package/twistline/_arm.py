"""An arm's joints along a curve."""

from __future__ import annotations

from dataclasses import dataclass

from numpy.typing import ArrayLike

from . import _native
from ._arguments import Array, Path, doubles
from ._motion import Motion


@dataclass(eq=False)
class JointSamples:
    """Each array has the shape of `times`, and then an entry for each joint from the base to the tip."""

    times: Array
    positions: Array
    velocities: Array
    accelerations: Array
    jerks: Array


class Joints:
    """The joints that keep an arm's tool on a curve, in radians or metres. `Curve.joints` gives them."""

    names: tuple[str, ...]
    """The joints' names in the URDF, from the base to the tip."""
    tool: Motion
    """The tool's motion. Under `Fastest` it keeps the joints' limits too."""

    def __init__(self, document: _native.Document, motion: _native.Motion) -> None:
        self.tool, self.names = Motion(document, motion), tuple(motion.joint_names())

    @property
    def tip(self) -> str:
        """The link that follows the curve."""
        return self.tool._motion.tip()

    @property
    def span(self) -> tuple[float, float]:
        """The first and the last time."""
        return self.tool.span

    @property
    def duration(self) -> float:
        """The cycle time."""
        return self.tool.duration

    @property
    def key_times(self) -> Array:
        """When the tool passes each key. Under `Fastest` the joints' limits can make that later than on the bare curve."""
        return self.tool._motion.key_times()

    def sample(self, times: ArrayLike) -> JointSamples:
        """The joints and their analytic rates at a time, or at an array of times within the `span`."""
        array = doubles("times", times).copy()
        parts = self.tool._motion.joints(array)
        return JointSamples(array, *(part.reshape(*array.shape, part.shape[1]) for part in parts))

    def write(
        self, path: Path, *, times: ArrayLike | None = None, count: int | None = None, rate: float | None = None
    ) -> None:
        """Writes CSV with the time, the joints, their velocities and their accelerations. See `Motion.write`."""
        self.tool.write(path, format="joints", times=times, count=count, rate=rate)

    def __repr__(self) -> str:
        return f"<twistline.Joints: {len(self.names)} joints up to {self.tip}, from {self.span[0]} to {self.span[1]}>"
