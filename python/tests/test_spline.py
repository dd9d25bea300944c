import pickle

import numpy as np
import pytest
import twistline
from scipy.interpolate import CubicSpline
from scipy.spatial.transform import RigidTransform, Rotation
from twistline import Fastest, Noise, Spline, TwistlineWarning

AT = np.linspace(0, 5, 301)
LINE = {"times": [0, 1], "positions": [[0, 0, 0], [1, 0, 0]]}


def numbers(samples):
    rates = samples.angular_velocity, samples.linear_velocity, samples.angular_acceleration, samples.linear_acceleration
    return np.concatenate([samples.matrices.reshape(*samples.times.shape, 16), *rates], axis=-1)


def test_its_positions_are_the_natural_cubic_spline(keys):
    times, positions, rotations = keys
    # More times than one stretch takes, in no order.
    at = np.random.default_rng(2).uniform(0, 5, 6000)
    samples, peer = Spline(times, positions, rotations=rotations).sample(at), CubicSpline(times, positions, bc_type="natural")
    for order, found in enumerate([samples.positions, samples.linear_velocity, samples.linear_acceleration]):
        np.testing.assert_allclose(found, peer(at, order), atol=1e-12)


def test_every_form_of_the_poses_gives_one_curve(keys):
    times, positions, rotations = keys
    transforms = RigidTransform.from_components(positions, rotations)
    expected = Spline(times, positions, rotations.as_quat()).sample(AT)
    forms = [
        {"positions": positions.tolist(), "quaternions": (-rotations.as_quat()).tolist()},
        {"positions": positions, "quaternions": rotations.as_quat(scalar_first=True), "quaternion_order": "wxyz"},
        {"positions": np.asfortranarray(positions), "rotations": rotations},
        {"positions": np.repeat(positions, 2, axis=0)[::2], "rotations": rotations.as_matrix()},
        {"positions": positions.astype(">f8"), "rotations": rotations},
        {"poses": transforms},
        {"poses": transforms.as_matrix()},
    ]
    for form in forms:
        np.testing.assert_allclose(numbers(Spline(times, **form).sample(AT)), numbers(expected), atol=1e-12)
    single = Spline(times, poses=transforms.as_matrix().astype(np.float32)).sample(AT.astype(np.float32))
    np.testing.assert_allclose(numbers(single), numbers(expected), atol=1e-4)
    np.testing.assert_allclose(expected.transforms.as_matrix(), expected.matrices, atol=1e-14)


@pytest.mark.parametrize("group", ["SO3", "SE3", "SO3xR3"])
@pytest.mark.parametrize("method", twistline.METHODS)
def test_every_method_meets_the_ends_and_is_pickled_exactly(method, group):
    rotations = Rotation.from_rotvec([[0, 0, 0], [0.1, 0, 0.2], [0.1, 0.2, 0.3]])
    positions = None if group == "SO3" else [[0, 0, 0], [1, 1, 0], [2, 1, 1]]
    noise = Noise(position=0, rotation_degrees=0) if method == "denoise" else None
    curve = Spline([0, 2.5, 5], positions, rotations=rotations, method=method, group=group, noise=noise)
    assert (curve.method, curve.group, curve.span) == (method, group, (0, 5))
    assert (curve.sample([0, 5]).rotations.inv() * rotations[[0, 2]]).magnitude().max() < 1e-6
    copy = pickle.loads(pickle.dumps(curve))
    assert type(copy) is Spline
    assert np.array_equal(numbers(copy.sample(AT[::10])), numbers(curve.sample(AT[::10])))


@pytest.mark.parametrize("at", [1, 1.0, np.float32(1), np.array(1), [1], [], np.ones((2, 3)), AT[::-7]])
def test_samples_have_the_shape_of_their_times(keys, at):
    samples = Spline(keys[0], keys[1]).sample(at)
    assert samples.times.shape == np.shape(at)
    assert samples.positions.shape == samples.angular_acceleration.shape == (*np.shape(at), 3)
    assert samples.quaternions.shape == (*np.shape(at), 4)


@pytest.mark.parametrize("twists", [None, "body", "world", "spatial"])
@pytest.mark.parametrize("group", ["SE3", "SO3xR3"])
def test_given_rates_come_back_in_the_same_axes(keys, group, twists):
    times, positions, rotations = keys
    names = "angular_velocity", "linear_velocity", "angular_acceleration", "linear_acceleration"
    given = dict(zip(names, np.random.default_rng(3).normal(0, 0.5, (4, 6, 3))))
    curve = Spline(times, positions, rotations=rotations, method="hermite5", group=group, twists=twists, **given)
    samples = curve.sample(times, twists=twists)
    for name in names:
        np.testing.assert_allclose(getattr(samples, name), given[name], atol=1e-9)


def test_world_axes_give_the_derivatives_of_the_position(keys):
    curve, step = Spline(keys[0], keys[1], rotations=keys[2], group="SE3"), 1e-4
    before, at, after = curve.sample([1.3 - step, 1.3, 1.3 + step]).positions
    world = curve.sample(1.3, twists="world")
    np.testing.assert_allclose(world.linear_velocity, (after - before) / (2 * step), atol=1e-6)
    np.testing.assert_allclose(world.linear_acceleration, (after - 2 * at + before) / step**2, atol=1e-5)


def test_some_keys_can_be_pinned_and_others_stops(keys):
    curve = Spline(keys[0], keys[1], linear_velocity={2: [1, 2, 3]}, stops=[-1])
    np.testing.assert_allclose(curve.sample([2, 5]).linear_velocity, [[1, 2, 3], [0, 0, 0]], atol=1e-12)


def test_a_loop_goes_round(keys):
    curve = Spline(keys[0], keys[1], rotations=keys[2], period=6)
    np.testing.assert_allclose(numbers(curve.sample(AT - 12)), numbers(curve.sample(AT)), atol=1e-9)


def test_timings_keep_the_path_and_change_the_times():
    line = [[0, 0, 0], [1, 0, 0], [10, 0, 0]]
    steady = Spline([0, 1, 2], line, method="geodesic", timing="constant-speed")
    np.testing.assert_allclose(steady.sample([0.1, 1.5]).linear_velocity[:, 0], 5, rtol=1e-6)
    np.testing.assert_allclose(steady.key_times, [0, 0.2, 2], atol=1e-6)
    fastest = Spline([0, 1], line[::2], timing=Fastest(speed=2, acceleration=1, jerk=2))
    assert fastest.duration == pytest.approx(7.5, rel=0.02)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"linear_acceleration": {1: [5, 0, 0]}}, "smooth3 does not keep the acceleration that is given at index 1"),
        ({"stops": [0], "method": "geodesic"}, "geodesic does not keep the velocity that is given at index 0"),
        ({"quaternions": [[0, 0, 0, 1], [0, 0, 0, 30]]}, r"quaternions\[1\] has the length 30"),
    ],
)
def test_what_is_not_taken_as_given_is_a_warning(change, words):
    with pytest.warns(TwistlineWarning, match=words):
        Spline(**LINE | change)


def test_a_table_with_the_scalar_first_is_not_misread():
    class Table(list):
        columns = "qw", "qx", "qy", "qz"

    with pytest.raises(ValueError, match='quaternion_order="wxyz"'):
        Spline([0, 1], quaternions=Table([[1, 0, 0, 0]] * 2))
    Table.columns = "qx", "qy", "qz", "qw"
    with pytest.raises(ValueError, match='quaternion_order="xyzw"'):
        Spline([0, 1], quaternions=Table([[0, 0, 0, 1]] * 2), quaternion_order="wxyz")


def test_samples_keep_their_times_when_the_callers_array_changes():
    times = np.array([0.25, 0.5])
    samples = Spline(**LINE).sample(times)
    times += 1
    assert samples.times.tolist() == [0.25, 0.5]


def test_a_setting_is_not_lost_as_an_attribute():
    with pytest.raises(AttributeError):
        Spline(**LINE).period = 9


def test_a_warning_names_its_cure_and_the_callers_line():
    with pytest.warns(TwistlineWarning, match="smooth3: uneven times.*even out the times") as caught:
        Spline([0, 1, 1.01, 2], [[x, 0, 0] for x in range(4)])
    assert caught[0].filename == __file__


@pytest.mark.parametrize(
    ("change", "error", "words"),
    [
        ({"times": [1, 0]}, ValueError, r"times must increase, and times\[1\] is 0.0 after 1.0"),
        ({"times": [0, 0]}, ValueError, "times must increase"),
        ({"times": [0, np.nan]}, ValueError, r"times\[1\] is nan"),
        ({"times": [[0, 1]]}, ValueError, "times must have one dimension"),
        ({"times": 1403715524907143168 + np.array([0, 10**8])}, ValueError, "times must be in seconds"),
        ({"quaternions": Rotation.identity(2)}, TypeError, "Rotation as `rotations`"),
        ({"rotations": [Rotation.identity()] * 2}, TypeError, "Rotation.concatenate"),
        ({"positions": [np.eye(4)] * 2}, ValueError, "given as `poses`"),
        ({"stops": [True, False]}, TypeError, "stops takes indices"),
        ({"method": "slerp"}, ValueError, "did you mean `geodesic`"),
        ({"times": [0, 1e31]}, ValueError, "beyond 1e30"),
        ({"times": ["0", "1"]}, TypeError, "times must hold real numbers"),
        ({"times": np.array([0, 1], "datetime64[ms]")}, TypeError, "times must hold real numbers"),
        ({"positions": None}, ValueError, "give `positions`"),
        ({"positions": [[0, 0], [1, 1]]}, ValueError, r"positions must have the shape \(2, 3\), and has \(2, 2\)"),
        ({"positions": [[0, 0, 0], [1]]}, ValueError, "positions must be an array"),
        ({"positions": [[0, 0, 0], [1, np.inf, 0]]}, ValueError, r"positions\[1, 1\] is inf"),
        ({"positions": np.ones((2, 3)) * 1j}, TypeError, "positions must hold real numbers"),
        ({"positions": np.ma.masked_equal([[0, 0, 0], [1, 0, 0]], 1)}, ValueError, "positions has masked entries"),
        ({"quaternions": [[0, 0, 0, 1], [0, 0, 0, 0]]}, ValueError, r"quaternions\[1\]: the quaternion is zero"),
        ({"rotations": [np.eye(3), -np.eye(3)]}, ValueError, r"rotations\[1\]: the matrix is a reflection"),
        ({"poses": [np.eye(4)] * 2}, ValueError, "give either"),
        ({"positions": None, "poses": [np.eye(4), np.tril(np.ones((4, 4)))]}, ValueError, r"poses\[1\].*transposed"),
        ({"method": "smoth3"}, ValueError, "did you mean `smooth3`"),
        ({"group": "SE2"}, ValueError, "group must be"),
        ({"group": "SO3"}, ValueError, "has no positions"),
        ({"period": 0.5}, ValueError, "period"),
        ({"period": np.nan}, ValueError, "period: a number is NaN"),
        ({"timing": "quick"}, ValueError, "timing must be"),
        ({"timing": Fastest(speed=-1)}, ValueError, "timing.speed"),
        ({"noise": Noise(position=1)}, ValueError, 'noise is for method="denoise"'),
        ({"angular_velocity": {0: [0, 0, 1]}}, ValueError, "linear_velocity lacks the key at index 0"),
        ({"linear_velocity": {0: [1, 0, 0]}, "stops": [0]}, ValueError, "is in stops, and has a velocity"),
        ({"linear_acceleration": {0: [1, 0, 0]}, "twists": "body"}, ValueError, "needs a velocity"),
        ({"linear_velocity": {0.5: [1, 0, 0]}}, TypeError, "indices, not their times"),
        ({"stops": [2]}, IndexError, "stops names the key at index 2"),
        ({"twists": "local"}, ValueError, "twists must be one of"),
    ],
)
def test_bad_keys_are_refused_by_name(change, error, words):
    with pytest.raises(error, match=words):
        Spline(**LINE | change)


@pytest.mark.parametrize(("time", "words"), [(1.5, "1.5 is outside the curve"), (np.nan, "NaN"), (-np.inf, "outside")])
def test_bad_times_are_refused(time, words):
    for at in (time, [0, time], [*np.zeros(3000), time]):
        with pytest.raises(ValueError, match=words):
            Spline(**LINE).sample(at)
