//! Lower bounds, and their certificates.
//!
//! [`held_karp`] gives a bound, and [`branch_and_cut`] closes the rest of the gap. How penalties, cuts and
//! branches are chosen affects only how high a bound gets. Whatever is reported was summed afresh, less a
//! margin for rounding.

pub mod branch_and_cut;
pub mod gap;
pub mod held_karp;
pub mod reach;
