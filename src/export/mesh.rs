//! A triangle mesh, as the window draws it and glTF stores it.

/// Triangles with a normal and a colour at each vertex.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Mesh {
    pub positions: Vec<[f32; 3]>,
    pub normals: Vec<[f32; 3]>,
    /// Linear red, green, blue and opacity.
    pub colours: Vec<[f32; 4]>,
    /// Three to a triangle, anticlockwise as seen from outside.
    pub indices: Vec<u32>,
}

impl Mesh {
    /// Empties the mesh and keeps its memory.
    pub fn clear(&mut self) {
        self.positions.clear();
        self.normals.clear();
        self.colours.clear();
        self.indices.clear();
    }
}
