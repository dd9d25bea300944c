//! The shape of the moving body: built in, or from the user's file.

use std::io::Cursor;
use std::path::Path;

use bevy::mesh::{Indices, VertexAttributeValues};
use bevy::prelude::*;

use super::solids::{empty_mesh, upload};
use super::{Subject, linear};
use crate::app::model::{Model, Scales};
use crate::app::notices::Notices;
use crate::app::theme;
use crate::export;
use crate::formats::{read_bytes, read_gltf_mesh};
use crate::scene::view::{Body, Forward, View};

#[derive(Resource, Default)]
pub(in crate::app) struct BodyShape {
    pub mesh: export::Mesh,
    pub(super) handle: Option<Handle<Mesh>>,
    /// Else it takes its method's colour.
    pub(super) has_own_colours: bool,
    /// The size of the user's mesh, which is drawn at that size if that is anywhere near the scene's.
    own_radius: Option<f64>,
    made_for: Option<(Body, Forward)>,
}

impl BodyShape {
    /// The factor that the mesh is drawn with.
    pub fn size(&self, model: &Model, view: &View, scales: &Scales) -> f64 {
        let suitable = scales.extent.radius * if model.is_on_sphere() { 0.42 } else { 0.11 };
        let usual = match self.own_radius {
            Some(radius) if !model.is_on_sphere() && (0.2..5.0).contains(&(radius / suitable)) => 1.0,
            Some(radius) => suitable / radius,
            None => suitable,
        };
        usual * view.body_scale.unwrap_or(1.0)
    }
}

pub(super) fn update(
    mut shape: ResMut<BodyShape>,
    mut meshes: ResMut<Assets<Mesh>>,
    mut notices: ResMut<Notices>,
    subject: Res<Subject>,
) {
    let wanted = (subject.view.body.clone(), subject.view.looks_along);
    if shape.made_for.as_ref() == Some(&wanted) {
        return;
    }
    let own = if let Body::Mesh { path } = &wanted.0 {
        read_mesh(path).inspect_err(|cause| notices.fail(cause)).ok()
    } else {
        None
    };
    let own_radius = own.as_ref().map(|mesh| {
        mesh.positions.iter().map(|point| f64::from(Vec3::from_array(*point).length())).fold(1e-12, f64::max)
    });
    let mesh = own.unwrap_or_else(|| built_in(&wanted.0, wanted.1));
    let handle = meshes.add(empty_mesh());
    upload(&mesh, &handle, &mut meshes);
    *shape = BodyShape {
        mesh,
        handle: Some(handle),
        has_own_colours: wanted.0 == Body::Frame,
        own_radius,
        made_for: Some(wanted),
    };
}

/// A body about a unit long. All but the frame face `forward`.
fn built_in(body: &Body, forward: Forward) -> export::Mesh {
    const LIGHT: [f32; 4] = [1.0; 4];
    const DARK: [f32; 4] = [0.2, 0.2, 0.2, 1.0];
    // Parts are placed with x forwards and z up; Bevy's round shapes stand along y.
    let facing = forward.eye_in_body() * Forward::X.eye_in_body().inverse();
    let facing =
        if *body == Body::Frame { Quat::IDENTITY } else { Quat::from_array(facing.coords.cast::<f32>().into()) };
    let mut whole = export::Mesh::default();
    let mut add = |part: Mesh, at: Vec3, along: Vec3, colour| {
        let placed = Transform::from_translation(at).with_rotation(Quat::from_rotation_arc(Vec3::Y, along.normalize()));
        append(&mut whole, &part.transformed_by(Transform::from_rotation(facing) * placed), colour);
    };
    let block = |x, y, z| Mesh::from(Cuboid::new(x, y, z));
    let peg = |radius, length| Cylinder::new(radius, length).mesh().resolution(14).build();
    let cone = |radius, height| Cone { radius, height }.mesh().resolution(14).build();
    match body {
        Body::Frame => {
            for (axis, colour) in Vec3::AXES.into_iter().zip(theme::AXES.map(linear)) {
                add(peg(0.05, 1.1), axis * 0.55, axis, colour);
                add(cone(0.13, 0.35), axis * 1.25, axis, colour);
            }
        }
        Body::Drone => {
            add(block(0.7, 0.36, 0.2), Vec3::ZERO, Vec3::Y, LIGHT);
            add(cone(0.13, 0.3), Vec3::X * 0.5, Vec3::X, LIGHT);
            for arm in [[1.0, 1.0], [1.0, -1.0], [-1.0, 1.0], [-1.0, -1.0]].map(|[x, y]| Vec3::new(x, y, 0.0) * 0.62) {
                add(peg(0.045, arm.length()), arm * 0.5, arm, DARK);
                add(peg(0.07, 0.2), arm + Vec3::Z * 0.04, Vec3::Z, DARK);
                let guard = Torus::new(0.3, 0.37).mesh().minor_resolution(6).major_resolution(20).build();
                add(guard, arm + Vec3::Z * 0.1, Vec3::Z, LIGHT);
            }
        }
        Body::Camera => {
            let corners =
                [[1.0, 1.0], [-1.0, 1.0], [-1.0, -1.0], [1.0, -1.0]].map(|[y, z]| Vec3::new(1.1, 0.7 * y, 0.42 * z));
            let top = Vec3::new(1.1, 0.0, 0.7);
            let sides =
                (0..4).flat_map(|index| [(Vec3::ZERO, corners[index]), (corners[index], corners[(index + 1) % 4])]);
            for (from, to) in sides.chain([-0.3, 0.3].map(|y| (Vec3::new(1.1, y, 0.42), top))) {
                add(peg(0.028, from.distance(to)), from.midpoint(to), to - from, LIGHT);
            }
            add(block(0.4, 0.42, 0.3), Vec3::X * -0.1, Vec3::Y, LIGHT);
        }
        Body::Gripper => {
            add(peg(0.2, 0.5), Vec3::X * -0.85, Vec3::X, DARK);
            add(block(0.3, 1.0, 0.34), Vec3::X * -0.5, Vec3::Y, LIGHT);
            for side in [-1.0, 1.0] {
                add(block(0.7, 0.12, 0.24), Vec3::new(0.0, 0.36 * side, 0.0), Vec3::Y, LIGHT);
                add(block(0.3, 0.06, 0.22), Vec3::new(0.18, 0.27 * side, 0.0), Vec3::Y, DARK);
            }
        }
        Body::Box | Body::Mesh { .. } => {
            add(block(1.1, 0.7, 0.4), Vec3::ZERO, Vec3::Y, LIGHT);
            add(block(0.22, 0.72, 0.42), Vec3::X * 0.36, Vec3::Y, DARK);
        }
    }
    whole
}

fn append(whole: &mut export::Mesh, part: &Mesh, colour: [f32; 4]) {
    let vectors = |attribute| part.attribute(attribute).and_then(VertexAttributeValues::as_float3).unwrap_or_default();
    let offset = whole.positions.len() as u32;
    whole.positions.extend(vectors(Mesh::ATTRIBUTE_POSITION));
    whole.normals.extend(vectors(Mesh::ATTRIBUTE_NORMAL));
    whole.colours.resize(whole.positions.len(), colour);
    whole.indices.extend(part.indices().into_iter().flat_map(Indices::iter).map(|index| offset + index as u32));
}

/// The triangles of an STL, OBJ or glTF file, each with its own normal.
pub(in crate::app) fn read_mesh(path: &Path) -> Result<export::Mesh, String> {
    let failure = |cause: &dyn std::fmt::Display| format!("{}: {cause}", path.display());
    let bytes = || read_bytes(path).map(Cursor::new).map_err(|error| error.to_string());
    let corners: Vec<[f32; 3]> = match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
        Some("stl") => {
            let mut bytes = bytes()?;
            let triangles = stl_io::create_stl_reader(&mut bytes).and_then(Iterator::collect::<Result<Vec<_>, _>>);
            triangles
                .map_err(|error| failure(&error))?
                .iter()
                .flat_map(|triangle| triangle.vertices.map(|vertex| vertex.0))
                .collect()
        }
        Some("obj") => {
            let options = tobj::LoadOptions { triangulate: true, ignore_lines: true, ignore_points: true, ..default() };
            let (models, _) =
                tobj::load_obj_buf(&mut bytes()?, &options, |_| Ok(default())).map_err(|error| failure(&error))?;
            models.iter().flat_map(|model| indexed(model.mesh.positions.as_chunks().0, &model.mesh.indices)).collect()
        }
        Some("gltf" | "glb") => {
            let (positions, indices) = read_gltf_mesh(path).map_err(|error| error.to_string())?;
            indexed(&positions, &indices).collect()
        }
        _ => return Err(failure(&"a body's mesh must be an STL, OBJ, glTF or GLB file")),
    };
    if corners.len() < 3 || corners.as_flattened().iter().any(|number| !number.is_finite()) {
        return Err(failure(&"there are no triangles, or one has a corner that is NaN or infinite"));
    }
    let triangles = corners.as_chunks::<3>().0;
    let normal = |corners: &[[f32; 3]; 3]| {
        let [a, b, c] = corners.map(Vec3::from_array);
        [(b - a).cross(c - a).normalize_or(Vec3::Z).to_array(); 3]
    };
    let count = 3 * triangles.len();
    Ok(export::Mesh {
        positions: triangles.as_flattened().to_vec(),
        normals: triangles.iter().flat_map(normal).collect(),
        colours: vec![[1.0; 4]; count],
        indices: (0..count as u32).collect(),
    })
}

fn indexed(positions: &[[f32; 3]], indices: &[u32]) -> impl Iterator<Item = [f32; 3]> {
    indices.iter().map(|&index| positions.get(index as usize).copied().unwrap_or([f32::NAN; 3]))
}
