//! The checks that the fuzz targets run, on seeded bytes.

use proptest::collection::vec;
use proptest::prelude::*;

use crate::support::{bounds, kernels, readers, solver};

/// Text made of pieces that mean something to a reader.
fn text(pieces: &'static [&'static str]) -> impl Strategy<Value = String> {
    vec(proptest::sample::select(pieces), 0..40).prop_map(|pieces| pieces.concat())
}

const TABLE: &[&str] =
    &["1", "0", "2.5", "3,", "4;", ",", ";", "\n", "\n", "1,2\n", "0;7\n", " ", "x,y\n", "a", "\"", "#", "-", "\t"];
const TSPLIB: &[&str] = &[
    "DIMENSION: 3\n",
    "EDGE_WEIGHT_TYPE: GEO\n",
    "EDGE_WEIGHT_FORMAT: UPPER_ROW\n",
    "NODE_COORD_SECTION\n",
    "EDGE_WEIGHT_SECTION\n",
    "FIXED_EDGES_SECTION\n",
    "TOUR_SECTION\n",
    "1 ",
    "2 ",
    "3 ",
    "4\n",
    "-1\n",
    "EOF\n",
];

proptest! {
    #![proptest_config(crate::seeded(1500))]

    #[test]
    fn constructors_give_cycles_and_two_opt_local_optima(data in vec(any::<u8>(), 0..3000)) {
        kernels::check_paper(&data);
    }

    #[test]
    fn engine_kernels_keep_their_invariants(data in vec(any::<u8>(), 0..3000)) {
        kernels::check_engine(&data);
    }

    #[test]
    fn every_kind_of_problem_matches_brute_force(data in vec(any::<u8>(), 200)) {
        solver::check(&data);
    }

    #[test]
    fn readers_refuse_or_round_trip(table in text(TABLE), tsplib in text(TSPLIB)) {
        for text in [table, tsplib] {
            readers::check_table(text.as_bytes());
            readers::check_tsplib(text.as_bytes());
            readers::check_tour(text.as_bytes());
        }
    }
}

proptest! {
    #![proptest_config(crate::seeded(400))]

    #[test]
    fn no_bound_is_above_the_optimum(data in vec(any::<u8>(), 3000)) {
        for part in 0..bounds::PARTS {
            bounds::check_part(part, bounds::Effort::Whole, &data);
            bounds::check_part(part, bounds::Effort::Polls(data[2999].into()), &data);
        }
    }
}
