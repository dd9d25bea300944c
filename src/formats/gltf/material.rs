//! The base colours of a glTF file's meshes: of their materials, their vertices and their textures.

use std::collections::HashMap;
use std::sync::Arc;

use serde_json::Value;

use super::accessor::Elements;
use super::document::{Document, item};
use super::schema::Primitive;
use crate::formats::error::Fault;
use crate::scenery::{Mesh, srgb_of};

pub(super) struct Painter<'a> {
    document: &'a Document<'a>,
    /// By their index, so that parts share them. `None` for one that cannot be had.
    images: HashMap<usize, Option<Arc<[u8]>>>,
}

fn index_in(value: &Value) -> Option<usize> {
    value.as_f64().map(|index| index as usize)
}

fn numbers_in<const N: usize>(value: &Value, default: f64) -> [f64; N] {
    std::array::from_fn(|index| value[index].as_f64().unwrap_or(default))
}

impl<'a> Painter<'a> {
    pub fn new(document: &'a Document<'a>) -> Self {
        let images = HashMap::new();
        Self { document, images }
    }

    /// Gives `part` the colours of the `primitive` that it was made of.
    pub fn paint(&mut self, part: &mut Mesh, primitive: &Primitive) -> Result<(), Fault> {
        let root = &self.document.root;
        let material = primitive
            .material
            .map_or(&Value::Null, |index| &root.materials[index.get()]);
        let base = &material["pbrMetallicRoughness"];
        let (factor, texture) = (&base["baseColorFactor"], &base["baseColorTexture"]);
        let is_textured = !texture.is_null() && self.cover(part, primitive, texture)?;

        let tint: [f64; 3] = numbers_in(factor, 1.0);
        let code = |own: &[f64]| {
            let [red, green, blue] = [0, 1, 2].map(|at| srgb_of(own[at] * tint[at]));
            [red, green, blue, u8::MAX]
        };
        if let Some(&accessor) = primitive.attributes.get("COLOR_0") {
            let has_opacity = item(&root.accessors, accessor.get(), "accessor")?.shape == "VEC4";
            let width = if has_opacity { 4 } else { 3 };
            let colours = Elements::new(self.document, accessor, width)?.numbers()?;
            part.colours = colours.chunks_exact(width).map(code).collect();
        } else if is_textured || !factor.is_null() {
            part.colours = vec![code(&[1.0; 3]); part.positions.len()];
        }
        Ok(())
    }

    /// Lays a texture over `part`, and tells whether that could be done.
    fn cover(
        &mut self,
        part: &mut Mesh,
        primitive: &Primitive,
        texture: &Value,
    ) -> Result<bool, Fault> {
        let transform = &texture["extensions"]["KHR_texture_transform"];
        let set = index_in(&transform["texCoord"]).or(index_in(&texture["texCoord"]));
        let set = format!("TEXCOORD_{}", set.unwrap_or(0));
        let (Some(image), Some(&accessor)) = (self.image(texture), primitive.attributes.get(&set))
        else {
            part.note("a texture of it cannot be read".to_owned());
            return Ok(false);
        };
        let [left, top] = numbers_in(&transform["offset"], 0.0);
        let [wide, high] = numbers_in(&transform["scale"], 1.0);
        let (sine, cosine) = transform["rotation"].as_f64().unwrap_or(0.0).sin_cos();
        let place = |&[u, v]: &[f64; 2]| {
            let (u, v) = (u * wide, v * high);
            [left + cosine * u + sine * v, top - sine * u + cosine * v].map(|own| own as f32)
        };
        let uvs = Elements::new(self.document, accessor, 2)?.numbers()?;
        part.uvs = uvs.as_chunks().0.iter().map(place).collect();
        part.cover_with(image);
        Ok(true)
    }

    fn image(&mut self, texture: &Value) -> Option<Arc<[u8]>> {
        let (document, root) = (self.document, &self.document.root);
        let index = index_in(&root.textures[index_in(&texture["index"])?]["source"])?;
        let load = || {
            let image = &root.images[index];
            if let Some(uri) = image["uri"].as_str() {
                return document.load(uri).ok().map(Arc::from);
            }
            let view = root.buffer_views.get(index_in(&image["bufferView"])?)?;
            let buffer = document.buffer(view.buffer.get()).ok()?;
            let bytes = buffer.get(view.byte_offset.get()..)?;
            bytes.get(..view.byte_length.get()).map(Arc::from)
        };
        self.images.entry(index).or_insert_with(load).clone()
    }
}
