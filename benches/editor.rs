//! One step of a drag through the editor's real systems, without the GPU: the pointer moves, the key is edited, the
//! curves are rebuilt, sampled and measured, and the lines, meshes and plot data are made anew. A whole frame also
//! has egui lay out and paint the panels, the plots and the handles.

#[path = "support/cloud.rs"]
mod cloud;

use divan::Bencher;
use twistline::app::Harness;
use twistline::lie::{Pose, Rotation, Vector};
use twistline::scene::{Backdrop, Document, KeySource, OpenOptions, Scene};
use twistline::spline::{Key, Limits, Method, Timing};

fn main() {
    divan::main();
}

/// A winding, wobbling flight.
fn flight(count: u32, methods: &[Method]) -> Document {
    let key = |index: u32| {
        let (t, along) = (f64::from(index), f64::from(index) / f64::from(count));
        let position = Vector::new(
            20.0 * along,
            4.0 * (9.0 * along).sin(),
            2.0 * (14.0 * along).cos(),
        );
        let wobble = Vector::new((0.9 * t).sin(), (0.7 * t).cos(), (1.1 * t).sin());
        Key::new(
            t,
            Pose::new(position + wobble * (10.0 / f64::from(count)), wobble * 0.3),
        )
    };
    let mut scene = Scene::default();
    (scene.keys, scene.methods) = (
        KeySource::Listed((0..count).map(key).collect()),
        methods.to_vec(),
    );
    Document::new(scene)
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Work {
    Step,
    WholeFrame,
}

const BOTH: [Work; 2] = [Work::Step, Work::WholeFrame];

fn drag(
    bencher: Bencher,
    work: Work,
    document: Document,
    take: fn(&mut Harness) -> Option<[f32; 2]>,
) {
    let mut editor = Harness::new(document, None);
    let ([x, y], before) = (
        take(&mut editor).expect("the handle is in view"),
        editor.scene().clone(),
    );
    editor.move_to([x, y]);
    editor.hold(true);
    if work == Work::Step {
        editor.stop_painting();
    }
    let mut angle = 0f32;
    bencher.bench_local(|| {
        angle += 0.1;
        editor.move_to([x + 15.0 * angle.cos(), y + 15.0 * angle.sin()]);
    });
    assert_ne!(editor.scene(), &before, "the drag took its handle");
}

fn eight_methods() -> Document {
    use Method::*;
    let methods = [
        Smooth3,
        Smooth5,
        Hermite5,
        BezierSpline,
        BSpline,
        Poe3Vel,
        Poe4Vel,
        Global3Vel,
    ];
    flight(50, &methods)
}

#[divan::bench(args = BOTH, sample_count = 400)]
fn keys_50_methods_8(bencher: Bencher, work: Work) {
    drag(bencher, work, eight_methods(), |editor| {
        editor.key_point(0, 25)
    });
}

/// A whole frame of the same drag, with another tab of the plots on view.
#[divan::bench(args = ["Table", "Jerk"], sample_count = 400)]
fn plot_of_8_methods(bencher: Bencher, tab: &str) {
    let text = format!("Scene(version: 1, keyframes: [], view: (plot: {tab}))");
    let (mut scene, eight) = (text.parse::<Scene>().unwrap(), eight_methods());
    (scene.keys, scene.methods) = (eight.scene().keys.clone(), eight.scene().methods.clone());
    drag(bencher, Work::WholeFrame, Document::new(scene), |editor| {
        editor.key_point(0, 25)
    });
}

/// The timing is found on another thread meanwhile.
#[divan::bench(args = BOTH, sample_count = 400)]
fn keys_10_with_jerk_limits(bencher: Bencher, work: Work) {
    let (mut scene, mut limits) = (
        flight(10, &[Method::Smooth3]).scene().clone(),
        Limits::default(),
    );
    (limits.speed, limits.acceleration, limits.jerk) = (Some(2.0), Some(1.0), Some(2.0));
    (limits.angular_acceleration, limits.angular_jerk) = (Some(1.0), Some(2.0));
    scene.timing = Timing::Fastest(limits);
    drag(bencher, work, Document::new(scene), |editor| {
        editor.key_point(0, 5)
    });
}

/// The example's arm on ten keys, with the joints plotted. Their timing is found on another thread meanwhile.
#[divan::bench(args = BOTH, sample_count = 400)]
fn arm_keys_10(bencher: Bencher, work: Work) {
    let key = |index: u32| {
        let (t, bearing) = (f64::from(index), 0.25 * f64::from(index) - 1.1);
        let position = Vector::new(
            0.5 * bearing.cos(),
            0.5 * bearing.sin(),
            0.22 + 0.1 * (1.7 * t).sin(),
        );
        let rotation = Rotation::from_euler_angles(
            std::f64::consts::PI + 0.2 * t.sin(),
            0.2 * t.cos(),
            0.1 * t,
        );
        Key::new(t, Pose::from_parts(position.into(), rotation))
    };
    let mut scene: Scene = include_str!("../scenes/robot.ron").parse().unwrap();
    (scene.keys, scene.methods) = (
        KeySource::Listed((0..10).map(key).collect()),
        vec![Method::Smooth3],
    );
    scene.backdrop.clear();
    let document = Document::new(scene);
    document
        .try_joints(Method::Smooth3)
        .expect("the arm follows the keys");
    drag(bencher, work, document, |editor| editor.key_point(0, 5));
}

#[divan::bench(args = BOTH, sample_count = 200)]
fn keys_10000_smooth3(bencher: Bencher, work: Work) {
    drag(
        bencher,
        work,
        flight(10_000, &[Method::Smooth3]),
        |editor| editor.key_point(0, 0),
    );
}

/// The example, with its differences magnified as the scene's `magnify` would say.
fn soft_arm(magnify: &str) -> Document {
    let (before, after) = include_str!("../scenes/rod-soft-arm.ron")
        .split_once("magnify: Automatic")
        .unwrap();
    Document::new(
        format!("{before}magnify: {magnify}{after}")
            .parse()
            .unwrap(),
    )
}

/// With the Clearance plot on view, which another thread keeps measuring.
#[divan::bench(args = BOTH, sample_count = 400)]
fn keys_50_beside_5_million_points(bencher: Bencher, work: Work) {
    let file = cloud::hills(5_000_000);
    let text = r#"Scene(version: 1, keyframes: [], view: (plot: Clearance))"#;
    let mut scene: Scene = text.parse().unwrap();
    scene.keys = flight(50, &[]).scene().keys.clone();
    scene.backdrop = vec![Backdrop::new(file.path())];
    drag(bencher, work, Document::new(scene), |editor| {
        editor.key_point(0, 25)
    });
}

#[divan::bench(args = BOTH, sample_count = 200)]
fn rod(bencher: Bencher, work: Work) {
    drag(bencher, work, soft_arm("Off"), Harness::force_point);
}

#[divan::bench(args = BOTH, sample_count = 200)]
fn rod_magnified(bencher: Bencher, work: Work) {
    drag(bencher, work, soft_arm("Automatic"), Harness::force_point);
}

/// A huge following force on a heavy rod is flung about, so that solves run long or fail. See the slowest frame.
#[divan::bench(sample_count = 200)]
fn restless_rod(bencher: Bencher) {
    let scene = "Scene(version: 1, keys_from_reference: 5, reference: Rod(length: 1, section: Circle(radius: 0.01),
        stiffness: (angular: (0.8, 1, 1), linear: (1e6, 1e6, 1e6)), gravity: (0, 0, -9.81),
        material: (young: 1, shear: 1, density: 3e4), end: TipLoad(moment: (0.9, 0, 0), force: (0, 1, 0), axes: Tip)))";
    let mut editor = Harness::new(Document::new(scene.parse().unwrap()), None);
    let [x, y] = editor.force_point().expect("the handle is in view");
    editor.keep_the_pace();
    editor.move_to([x, y]);
    editor.hold(true);
    let mut angle = 0f32;
    bencher.bench_local(|| {
        angle += 2.0;
        editor.move_to([x + 1e7 * angle.cos(), y + 1e7 * angle.sin()]);
    });
}

#[divan::bench(args = BOTH, sample_count = 200)]
fn recording_of_a_million_poses(bencher: Bencher, work: Work) {
    let file = tempfile::NamedTempFile::new().unwrap();
    let row = |index| {
        let t = f64::from(index) / 1000.0;
        format!(
            "{t} {:.4} {:.4} 0 0 0 {:.4} 1\n",
            t / 50.0,
            (t / 40.0).sin(),
            (t / 90.0).sin()
        )
    };
    std::fs::write(&file, (0..1_000_000).map(row).collect::<String>()).unwrap();
    drag(
        bencher,
        work,
        Document::open(file.path(), &OpenOptions::default(), &Default::default()).unwrap(),
        |editor| editor.key_point(0, 0),
    );
}
