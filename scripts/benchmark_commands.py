"""Times whole commands beside Polars and SciPy on files that it makes up. Run it through scripts/benchmark."""

import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from dataclasses import astuple, dataclass
from pathlib import Path

import numpy as np
import polars
from benchmark import build_target
from scipy.spatial.transform import Rotation

# The two sides take turns, and each keeps its least figures, so that a busy spell spoils neither.
ROUNDS = 3
RATE = 200
EPOCH = 1_400_000_000
RESAMPLED_ROWS = 500_000
AGREEMENT = 1e-7

# A peer is a program of its own, which prints the seconds and the processor's seconds of its work after its imports.
PEER = """
import sys, time
{imports}
source, output = sys.argv[1:]
start = time.perf_counter(), time.process_time()
{work}
print(time.perf_counter() - start[0], time.process_time() - start[1])
"""
READ_TABLE = "table = polars.read_csv(source, separator=' ', has_header=False)"
POLARS_LOAD = PEER.format(imports="import polars", work=READ_TABLE)
POLARS_CONVERT = PEER.format(
    imports="import polars",
    work=f"{READ_TABLE}\ntable.write_csv(output, separator=' ', include_header=False)",
)
SCIPY_RESAMPLE = PEER.format(
    imports="""
import numpy as np
from scipy.interpolate import CubicSpline
from scipy.spatial.transform import Rotation, RotationSpline
""",
    work=f"""
table = np.loadtxt(source)
keys = table[:, 0]
path, turn = CubicSpline(keys, table[:, 1:4], bc_type='natural'), RotationSpline(keys, Rotation.from_quat(table[:, 4:]))
t = np.linspace(keys[0], keys[-1], {RESAMPLED_ROWS})
columns = [t, path(t), turn(t).as_quat(), turn(t, 1), path(t, 1), turn(t, 2), path(t, 2)]
np.savetxt(output, np.column_stack(columns), fmt='%.17g', delimiter=',')
""",
)

# A child's peak memory is never below that of its parent at the fork, so a small process starts each one.
WATCH = """
import resource, subprocess, sys, time
start = time.perf_counter()
subprocess.run(sys.argv[1:], check=True)
usage = resource.getrusage(resource.RUSAGE_CHILDREN)
peak = usage.ru_maxrss * (1 if sys.platform == 'darwin' else 1024)
print(time.perf_counter() - start, usage.ru_utime + usage.ru_stime, peak)
"""


@dataclass(frozen=True)
class Cost:
    seconds: float
    processor_seconds: float
    peak_bytes: float

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s, {self.processor_seconds:.2f} s, {self.peak_bytes / 1e6:,.0f} MB"


def least(costs: Sequence[Cost]) -> Cost:
    return Cost(*(min(figures) for figures in zip(*map(astuple, costs), strict=True)))


def watch(command: Sequence[str | Path]) -> tuple[Cost, list[str], str]:
    """What a command cost, the lines of its output, and its messages."""
    done = subprocess.run([sys.executable, "-c", WATCH, *command], capture_output=True, text=True, check=False)
    if done.returncode != 0:
        sys.exit(done.stderr)
    *lines, figures = done.stdout.splitlines()
    return Cost(*map(float, figures.split())), lines, done.stderr


def write_flight(path: Path, poses: int, origin: int) -> None:
    """A smooth, winding flight in TUM's format, with nine decimals."""
    times = np.arange(poses) / RATE
    waves = np.sin(np.outer(times, [1.0, 1.7, 2.9, 0.6, 1.3, 2.3]))
    rows = np.column_stack([origin + times, waves[:, :3], Rotation.from_rotvec(waves[:, 3:]).as_quat()])
    polars.DataFrame(rows).write_csv(path, separator=" ", include_header=False, float_precision=9)
    os.sync()


def compare(label: str, target: str, peer: str, files: Sequence[Path], ours: Sequence[str | Path]) -> None:
    """Prints a row of the table. The `files` are the peer's source and output, and then our output."""
    source, their_output, our_output = files
    theirs, own = [], []
    for _ in range(ROUNDS):
        their_output.unlink(missing_ok=True)
        our_output.unlink(missing_ok=True)
        whole, lines, _ = watch([sys.executable, "-c", peer, source, their_output])
        seconds, processor_seconds = map(float, lines[-1].split())
        theirs.append(Cost(seconds, processor_seconds, whole.peak_bytes))
        os.sync()
        own.append(watch([*ours, "-o", our_output])[0])
    other, cost = least(theirs), least(own)
    ratios = f"{other.seconds / cost.seconds:.2f}, {other.processor_seconds / cost.processor_seconds:.2f}"
    print(f"| {label} | {other} | {cost} | {ratios} | {target} |", flush=True)


def check_agreement(theirs: Path, ours: Path, separator: str) -> None:
    """Both must hold the same poses. The two rotation splines end differently, so the ends are left out."""
    one, other = (
        polars.read_csv(path, separator=separator, has_header=False, skip_rows=skip, columns=range(8),
                        schema_overrides={"column_1": polars.Float64}).to_numpy()
        for path, skip in [(theirs, 0), (ours, 1)]
    )
    inner = slice(len(one) // 100, -len(one) // 100)
    turns = Rotation.from_quat(one[inner, 4:]).inv() * Rotation.from_quat(other[inner, 4:])
    if one.shape != other.shape or max(np.abs(one - other)[:, 1:4].max(), np.max(turns.magnitude())) > AGREEMENT:
        sys.exit(f"The two differ by more than {AGREEMENT}, so the times are not of the same work.")


def print_commands(program: str) -> None:
    print("| Time, processor time, memory | Peer | Twistline | Ratios of the times | Target |")
    print("|---|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as name:
        source, theirs, ours = files = [Path(name, file) for file in ["flight.txt", "theirs", "ours"]]
        sample: list[str | Path] = [program, "sample", source]

        write_flight(source, 2_000_000, EPOCH)
        label = f"Convert 2 million TUM poses (Polars {polars.__version__})"
        compare(label, "1, in 250 MB", POLARS_CONVERT, files, [*sample, "--to", "tum"])
        check_agreement(theirs, ours, " ")

        write_flight(source, 5_000_000, EPOCH)
        label = "Load 5 million poses, and sample twice (Polars)"
        compare(label, "0.33, in 800 MB", POLARS_LOAD, files, [*sample, "--count", "2"])

        write_flight(source, 20_000, 0)
        label = f"Resample 20,000 poses to {RESAMPLED_ROWS:,} CSV rows (SciPy)"
        compare(label, "25", SCIPY_RESAMPLE, files, [*sample, "--count", str(RESAMPLED_ROWS)])
        check_agreement(theirs, ours, ",")

        write_flight(source, 500_000, EPOCH)
        fits = [watch([program, "fit", source, "-o", ours.with_suffix(".ron")]) for _ in range(ROUNDS)]
        keys = re.findall(r"\d+ keys", fits[0][2])[0]
        print(f"| Fit 500,000 smooth poses, with {keys} | | {least([fit[0] for fit in fits])} | | |")


if __name__ == "__main__":
    print_commands(build_target("twistline", sys.argv[1:]))
