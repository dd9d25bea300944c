//! Rarer things that the glTF specification allows.

use serde_json::{Value, json};

use crate::gltf::{SLIDE, animated, one_node};
use crate::{assert_refused, read};

#[track_caller]
fn assert_slides(file: impl AsRef<[u8]>) {
    let (recording, plain) = (read(file), read(one_node(SLIDE).to_string()));
    assert_eq!(
        (recording.times, recording.poses),
        (plain.times, plain.poses)
    );
}

/// [`SLIDE`] with these fields set, each by a JSON pointer.
fn edited(fields: &[(&str, Value)]) -> String {
    let mut file = one_node(SLIDE);
    for (pointer, value) in fields {
        let (parent, name) = pointer.rsplit_once('/').unwrap();
        file.pointer_mut(parent).unwrap()[name] = value.clone();
    }
    file.to_string()
}

#[test]
fn whole_numbers_may_have_a_point_or_an_exponent() {
    let file = one_node(SLIDE).to_string();
    let respelt = file
        .replace(r#""count":2"#, r#""count":2.0"#)
        .replace(r#""node":0"#, r#""node":0.0"#)
        .replace("5126", "5.126e3");
    assert_eq!(respelt.len(), file.len() + 12);
    assert_slides(respelt);
    assert_refused(
        edited(&[("/accessors/0/count", json!(1.5))]),
        &["whole number"],
    );
}

#[test]
fn what_does_not_move_a_node_is_passed_over() {
    assert_slides(edited(&[
        ("/scenes", json!([{}])),
        ("/extras", json!("any type")),
        ("/nodes/0/extras", json!(7)),
        (
            "/textures",
            json!([{ "extensions": { "EXT_texture_webp": { "source": 0 } } }]),
        ),
        (
            "/extensionsRequired",
            json!(["EXT_texture_webp", "KHR_draco_mesh_compression"]),
        ),
    ]));
    let mut file = one_node(SLIDE);
    let channels = file["animations"][0]["channels"].as_array_mut().unwrap();
    channels.push(json!({ "sampler": 0, "target": { "path": "translation" } }));
    channels.push(json!({ "sampler": 0, "target": { "node": 0, "path": "weights" } }));
    assert_slides(file.to_string());
}

#[test]
fn a_pointer_may_name_the_nodes_property() {
    let extensions = json!({ "KHR_animation_pointer": { "pointer": "/nodes/0/translation" } });
    assert_slides(edited(&[(
        "/animations/0/channels/0/target",
        json!({ "path": "pointer", "extensions": extensions }),
    )]));
}

#[test]
fn compressed_keys_are_refused() {
    assert_refused(
        edited(&[
            ("/extensionsRequired", json!(["EXT_meshopt_compression"])),
            (
                "/bufferViews/0/extensions",
                json!({ "EXT_meshopt_compression": {} }),
            ),
        ]),
        &["EXT_meshopt_compression", "without compression"],
    );
}

#[test]
fn a_sparse_accessor_replaces_zeros_or_its_own_elements() {
    // The values are those of the slide, and the one index is a byte in a buffer of its own.
    let with_index = |index: &str, own: Value, values_at: usize| {
        let mut file = one_node(SLIDE);
        let buffer = json!({ "byteLength": 1, "uri": format!("data:;base64,{index}") });
        file["buffers"].as_array_mut().unwrap().push(buffer);
        file["bufferViews"]
            .as_array_mut()
            .unwrap()
            .push(json!({ "buffer": 1, "byteLength": 1 }));
        file["accessors"][1]["bufferView"] = own;
        file["accessors"][1]["sparse"] = json!({
            "count": 1, "indices": { "bufferView": 1, "componentType": 5121 },
            "values": { "bufferView": 0, "byteOffset": values_at },
        });
        file.to_string()
    };
    let ([zero, one, two], second_position) = (["AA==", "AQ==", "Ag=="], 20);
    assert_slides(with_index(one, Value::Null, second_position));
    let held = read(with_index(zero, json!(0), second_position));
    assert_eq!(
        [held.poses[0].translation.z, held.poses[1].translation.z],
        [2.0; 2]
    );
    assert_refused(
        with_index(two, Value::Null, second_position),
        &["accessor 1", "element 2"],
    );
    assert_refused(
        with_index(one, Value::Null, 24),
        &["more than its buffer holds"],
    );
}

#[test]
fn a_glb_may_have_chunks_of_other_types() {
    let (mut file, numbers) = animated(json!([{}]), &[SLIDE]);
    file["buffers"][0]["uri"].take();
    let text = file.to_string();
    let padded = format!("{text:0$}", text.len().next_multiple_of(4));
    let word = |length: usize| (length as u32).to_le_bytes();
    let chunk = |kind: &[u8], content: &[u8]| [&word(content.len()), kind, content].concat();
    let chunks = [
        chunk(b"JSON", padded.as_bytes()),
        chunk(b"BIN\0", &numbers),
        chunk(b"MINE", b"data"),
    ]
    .concat();
    assert_slides([b"glTF", &word(2), &word(12 + chunks.len()), &chunks[..]].concat());
}

#[test]
fn too_wide_a_stride_is_refused() {
    assert_refused(
        edited(&[("/bufferViews/0/byteStride", json!(260))]),
        &["260 bytes apart"],
    );
}
