//! The numbers that an accessor stands for, with every size checked.

use super::document::{Document, item};
use super::schema::{Accessor, Sparse, Whole};
use crate::formats::error::Fault;
use crate::formats::raw::MAX_POSES;

/// A cubic channel has three elements for each key.
const MAX_ELEMENTS: usize = 3 * MAX_POSES;

/// A little more than the 252 that the specification allows. The bound keeps offsets from overflowing.
const MAX_STRIDE: usize = 256;

/// How one number is stored.
#[derive(Clone, Copy)]
enum Component {
    I8,
    U8,
    I16,
    U16,
    U32,
    F32,
}

impl Component {
    /// From OpenGL's code for it.
    fn of(code: Whole) -> Option<Self> {
        Some(match code.get() {
            5120 => Self::I8,
            5121 => Self::U8,
            5122 => Self::I16,
            5123 => Self::U16,
            5125 => Self::U32,
            5126 => Self::F32,
            _ => return None,
        })
    }

    fn size(self) -> usize {
        match self {
            Self::I8 | Self::U8 => 1,
            Self::I16 | Self::U16 => 2,
            Self::U32 | Self::F32 => 4,
        }
    }

    /// The number in [`size`](Self::size) bytes. A `normalized` integer stands for its share of the largest.
    fn read(self, bytes: &[u8], normalized: bool) -> f64 {
        let mut word = [0; 4];
        word[..bytes.len()].copy_from_slice(bytes);
        let bits = u32::from_le_bytes(word);
        let (value, largest) = match self {
            Self::I8 => (f64::from(bits as i8), f64::from(i8::MAX)),
            Self::U8 => (f64::from(bits), f64::from(u8::MAX)),
            Self::I16 => (f64::from(bits as i16), f64::from(i16::MAX)),
            Self::U16 => (f64::from(bits), f64::from(u16::MAX)),
            Self::U32 => return f64::from(bits),
            Self::F32 => return f64::from(f32::from_bits(bits)),
        };
        if normalized {
            (value / largest).max(-1.0)
        } else {
            value
        }
    }
}

/// Elements in a buffer view.
struct Array {
    view: Whole,
    offset: Whole,
    count: usize,
    /// The numbers in an element.
    width: usize,
    component: Whole,
    normalized: bool,
}

/// An accessor whose shape and count are sound.
pub(super) struct Elements<'a> {
    document: &'a Document<'a>,
    accessor: &'a Accessor,
    index: Whole,
    width: usize,
}

impl<'a> Elements<'a> {
    /// The accessor at `index`, whose numbers must come `width` to an element.
    pub fn new(document: &'a Document<'a>, index: Whole, width: usize) -> Result<Self, Fault> {
        let accessor = item(&document.root.accessors, index.get(), "accessor")?;
        let elements = Self {
            document,
            accessor,
            index,
            width,
        };
        let shape = if width == 1 {
            "SCALAR".to_owned()
        } else {
            format!("VEC{width}")
        };
        if accessor.shape != shape {
            return Err(elements.fault(format!("should have {width} numbers to an element")));
        }
        if !(1..=MAX_ELEMENTS).contains(&elements.count()) {
            return Err(elements.fault(format!(
                "claims {} elements; the limit is 5 million poses",
                accessor.count
            )));
        }
        Ok(elements)
    }

    pub fn count(&self) -> usize {
        self.accessor.count.get()
    }

    /// The numbers of all elements, which are finite.
    pub fn numbers(&self) -> Result<Vec<f64>, Fault> {
        let accessor = self.accessor;
        let mut numbers = match accessor.buffer_view {
            Some(view) => self.read(self.array_in(view, accessor.byte_offset, self.count()))?,
            None => vec![0.0; self.count() * self.width],
        };
        if let Some(sparse) = &accessor.sparse {
            self.substitute(sparse, &mut numbers)?;
        }
        if numbers.iter().all(|number| number.is_finite()) {
            Ok(numbers)
        } else {
            Err(self.fault("holds NaN or infinity"))
        }
    }

    fn substitute(
        &self,
        Sparse {
            count,
            indices,
            values,
        }: &Sparse,
        numbers: &mut [f64],
    ) -> Result<(), Fault> {
        if !(1..=self.count()).contains(&count.get()) {
            return Err(self.fault(format!("replaces {count} of its {} elements", self.count())));
        }
        let places = self.read(Array {
            view: indices.buffer_view,
            offset: indices.byte_offset,
            count: count.get(),
            width: 1,
            component: indices.component_type,
            normalized: false,
        })?;
        let values =
            self.read(self.array_in(values.buffer_view, values.byte_offset, count.get()))?;
        for (&place, value) in places.iter().zip(values.chunks(self.width)) {
            if !(0.0..self.count() as f64).contains(&place) {
                return Err(self.fault(format!("replaces element {place}, which it does not have")));
            }
            numbers[place as usize * self.width..][..self.width].copy_from_slice(value);
        }
        Ok(())
    }

    /// An array of this accessor's kind of element.
    fn array_in(&self, view: Whole, offset: Whole, count: usize) -> Array {
        Array {
            view,
            offset,
            count,
            width: self.width,
            component: self.accessor.component_type,
            normalized: self.accessor.normalized,
        }
    }

    fn read(&self, array: Array) -> Result<Vec<f64>, Fault> {
        let Array { count, width, .. } = array;
        let component =
            Component::of(array.component).ok_or_else(|| self.fault("has an unknown type"))?;
        let view = item(
            &self.document.root.buffer_views,
            array.view.get(),
            "buffer view",
        )?;
        self.document
            .refuse_compression(|name| view.extensions.contains_key(name))?;
        let buffer = self.document.buffer(view.buffer.get())?;
        let size = component.size();
        let stride = view.byte_stride.get().max(width * size);
        if stride > MAX_STRIDE {
            return Err(self.fault(format!(
                "has elements {stride} bytes apart, and glTF allows 252"
            )));
        }
        let within = || {
            let viewed = buffer
                .get(view.byte_offset.get()..)?
                .get(..view.byte_length.get())?;
            viewed
                .get(array.offset.get()..)?
                .get(..(count - 1) * stride + width * size)
        };
        let bytes = within().ok_or_else(|| {
            self.fault(format!(
                "claims {count} elements, more than its buffer holds"
            ))
        })?;
        Ok(bytes
            .chunks(stride)
            .flat_map(|element| element.chunks(size).take(width))
            .map(|number| component.read(number, array.normalized))
            .collect())
    }

    pub fn fault(&self, cause: impl std::fmt::Display) -> Fault {
        Fault::new(format!("accessor {} {cause}", self.index))
    }
}
