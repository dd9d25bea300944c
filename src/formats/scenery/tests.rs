//! The colours and the shapes that are read, which the public interface does not show.

use std::fs;

use base64::Engine;
use serde_json::json;

use super::{parse_scenery, read_scenery};
use crate::Progress;
use crate::scenery::{Content, Mesh, Scenery, Splat};

const ORANGE: [u8; 4] = [255, 128, 0, 255];

fn parse(name: &str, bytes: impl AsRef<[u8]>) -> Scenery {
    parse_scenery(bytes.as_ref(), name.as_ref(), &Progress::default()).unwrap()
}

fn mesh_of(scenery: Scenery) -> Mesh {
    match scenery.content {
        Content::Mesh(mesh) => mesh,
        other => panic!("{other:?}"),
    }
}

fn first_splat(bytes: impl AsRef<[u8]>) -> Splat {
    match parse("a.ply", bytes).content {
        Content::Splats(splats) => splats[0],
        other => panic!("{other:?}"),
    }
}

fn properties(scalar: &str, names: &str) -> String {
    let property = |name| format!("property {scalar} {name}\n");
    names.split(' ').map(property).collect()
}

#[test]
fn a_points_colour_is_read_in_every_spelling() {
    let ply = |scalar, names, row| {
        let fields = properties("float", "x y z") + &properties(scalar, names);
        format!("ply\nformat ascii 1.0\nelement vertex 1\n{fields}end_header\n0 0 0 {row}")
    };
    let pcd = |kind, value: String| {
        format!(
            "VERSION .7\nFIELDS x y z rgb\nSIZE 4 4 4 4\nTYPE F F F {kind}\nPOINTS 1\nDATA ascii\n0 0 0 {value}"
        )
    };
    for (name, text) in [
        ("a.ply", ply("uchar", "blue green red", "0 128 255")),
        ("a.ply", ply("ushort", "r g b", "65535 32896 0")),
        ("a.ply", ply("float", "red green blue", "1 0.5 0")),
        ("a.pcd", pcd('U', 0xff_8000.to_string())),
        (
            "a.pcd",
            pcd('F', format!("{:e}", f32::from_bits(0xff_8000))),
        ),
        ("points3D.txt", "1 0 0 0 255 128 0 0".to_owned()),
    ] {
        let Content::Points(points) = parse(name, &text).content else {
            panic!("{text}");
        };
        assert_eq!(points[0].colour, ORANGE, "{text}");
    }
}

/// A splat with the deviations 2, 1 and ½, turned a third of a turn about the diagonal: its x axis lies along y.
fn assert_turned(splat: Splat, tolerance: f32) {
    assert_eq!(splat.centre.position, [1.0, 2.0, 3.0]);
    assert_eq!(splat.centre.colour, [255, 128, 0, 128]);
    let expected = [0.25, 0.0, 0.0, 4.0, 0.0, 1.0];
    let mut pairs = splat.covariance.iter().zip(expected);
    assert!(pairs.all(|(a, b)| (a - b).abs() < tolerance), "{splat:?}");
}

#[test]
fn plain_and_packed_splats_have_their_shape_colour_and_opacity() {
    let ln_2 = std::f64::consts::LN_2;
    let names =
        "x y z f_dc_0 f_dc_1 f_dc_2 opacity scale_0 scale_1 scale_2 rot_0 rot_1 rot_2 rot_3";
    let fields = properties("float", names);
    let plain = format!(
        "ply\nformat ascii 1.0\nelement vertex 1\n{fields}end_header\n1 2 3 1.8 0 -1.8 0 {ln_2} 0 -{ln_2} 3 3 3 3"
    );
    assert_turned(first_splat(plain), 1e-6);

    let ranges = "min_x min_y min_z max_x max_y max_z min_scale_x min_scale_y min_scale_z max_scale_x max_scale_y \
                  max_scale_z";
    let (ranges, fields) = (
        properties("float", ranges),
        properties(
            "uint",
            "packed_position packed_rotation packed_scale packed_color",
        ),
    );
    // The middle field is at its least, and the outer two at their most. ½ is 873 of 1023 on the way from −√½ to √½.
    let (outer, half) = (0xffe0_07ff_u32, 873_u32);
    let rotation = (2 << 30) | (half << 20) | (half << 10) | half;
    let packed = format!(
        "ply\nformat ascii 1.0\nelement chunk 1\n{ranges}element vertex 1\n{fields}end_header\n\
         0 2 0 1 9 3 -5 0 -5 {ln_2} 5 -{ln_2}\n{outer} {rotation} {outer} {}",
        0xff80_0080_u32
    );
    assert_turned(first_splat(packed), 1e-2);
}

#[test]
fn a_splats_colour_and_opacity_are_activated_as_in_training() {
    let names = "x y z f_dc_0 f_dc_1 f_dc_2 opacity scale_0 scale_1 rot_0 rot_1 rot_2 rot_3";
    let fields = properties("float", names);
    let splat = first_splat(format!(
        "ply\nformat ascii 1.0\nelement vertex 1\n{fields}end_header\n0 0 0 1.5 -1 0.5 2 0 0 1 0 0 0"
    ));
    // 255 (½ + f / (2√π)), and 255 / (1 + e⁻²).
    assert_eq!(splat.centre.colour, [235, 56, 163, 225]);
}

#[test]
fn a_meshs_colours_come_from_its_faces_vertices_or_materials() {
    let fields = properties("float", "x y z");
    let colours = properties("uchar", "red green blue");
    let ply = format!(
        "ply\nformat ascii 1.0\nelement vertex 3\n{fields}element face 1\nproperty list uchar int vertex_index\n\
         {colours}end_header\n0 0 0\n1 0 0\n0 1 0\n3 0 1 2 255 128 0"
    );
    assert_eq!(mesh_of(parse("a.ply", ply)).colours, [ORANGE; 3]);
    let obj = "v 0 0 0 1 0.5 0\nv 1 0 0 1 0.5 0\nv 0 1 0 1 0.5 0\nf 1 2 3";
    assert_eq!(mesh_of(parse("a.obj", obj)).colours, [ORANGE; 3]);
    let stl = [&[0; 80][..], &1u32.to_le_bytes(), &[0; 48], &[0x00, 0xfc]].concat();
    assert_eq!(mesh_of(parse("a.stl", stl)).colours, [[255, 0, 0, 255]; 3]);

    let folder = tempfile::tempdir().unwrap();
    let obj = "mtllib a.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0.25 0\nusemtl plain\nf 1 2 3\nusemtl wood\nf 1/1 2/1 3/1";
    let path = folder.path().join("a.obj");
    fs::write(&path, obj).unwrap();
    let read = || read_scenery(&path, &Progress::default()).unwrap();
    assert_eq!(read().notes, ["its materials in `a.mtl` cannot be read"]);
    let materials = "newmtl plain\nKd 1 0.5 0\nnewmtl wood\nmap_Kd C:\\maps\\wood.png";
    fs::write(folder.path().join("a.mtl"), materials).unwrap();
    fs::write(folder.path().join("wood.png"), "grain").unwrap();
    let mesh = mesh_of(read());
    assert_eq!((mesh.colours[0], mesh.uvs[3]), (ORANGE, [0.25, 1.0]));
    assert_eq!(mesh.textures[0].triangles, 1..2);
    assert_eq!(&*mesh.textures[0].image, b"grain");
}

#[test]
fn a_gltf_colour_is_its_materials_times_its_vertices() {
    let numbers = [[0f32, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0, 0.0], [0.5; 9]];
    let bytes: Vec<u8> = (numbers.as_flattened().iter())
        .flat_map(|own| own.to_le_bytes())
        .collect();
    let data = base64::engine::general_purpose::STANDARD.encode(bytes);
    let accessor = |offset: usize, shape: &str| json!({ "bufferView": 0, "byteOffset": offset, "componentType": 5126, "type": shape, "count": 3 });
    let file = json!({
        "asset": { "version": "2.0" },
        "nodes": [{ "mesh": 0 }],
        "meshes": [{ "primitives": [{ "attributes": { "POSITION": 0, "COLOR_0": 1, "TEXCOORD_0": 2 }, "material": 0 }] }],
        "materials": [{ "pbrMetallicRoughness": { "baseColorFactor": [1, 0.432, 0, 1], "baseColorTexture": { "index": 0 } } }],
        "textures": [{ "source": 0 }],
        "images": [{ "uri": "data:image/png;base64,Z3JhaW4=" }],
        "accessors": [accessor(0, "VEC3"), accessor(36, "VEC3"), accessor(36, "VEC2")],
        "bufferViews": [{ "buffer": 0, "byteLength": 72 }],
        "buffers": [{ "byteLength": 72, "uri": format!("data:;base64,{data}") }],
    });
    let mesh = mesh_of(parse("a.gltf", file.to_string()));
    assert_eq!(mesh.colours, [[188, 128, 0, 255]; 3]);
    assert_eq!(mesh.uvs, [[0.5; 2]; 3]);
    assert_eq!(&*mesh.textures[0].image, b"grain");
}
