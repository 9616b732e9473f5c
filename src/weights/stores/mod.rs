//! The distance stores. [`Store`](super::store::Store) says what they have in common.

mod dense;
mod indexed;
mod plane;
mod space;
mod wide;

pub use dense::Dense;
pub use indexed::Indexed;
pub use plane::Plane;
pub use space::Space;
pub use wide::Wide;
