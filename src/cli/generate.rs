//! `toursift generate`.

use std::io::Write;
use std::path::PathBuf;

use crate::Problem;
use crate::generate::{Kind, points};

use super::failure::Failure;
use super::output::{Target, extension, print};

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  toursift generate uniform 1000 -o uniform.tsp\n  toursift generate clustered 500 --seed 7 -o towns.csv"
)]
pub struct Args {
    /// How the points lie
    kind: KindArg,
    /// The number of cities
    #[arg(value_parser = clap::value_parser!(u64).range(1..=Problem::MAX_POINTS as u64))]
    n: u64,
    /// The seed
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// A file to write in place of standard output: a table for .csv, otherwise TSPLIB
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum KindArg {
    /// Evenly spread
    Uniform,
    /// Bell-shaped clusters of about 100 points
    Clustered,
    /// A square lattice, in random order
    Grid,
    /// Blocks of pins on a lattice, with many equal distances
    Chip,
    /// Dense towns of very different sizes, with repeated addresses
    Map,
    /// The dots of a stippled picture: evenly spaced, with a density that follows its shades
    Stipple,
}

pub fn run(args: &Args) -> Result<(), Failure> {
    let path = args.output.as_deref().filter(|path| path.as_os_str() != "-");
    let target = path.map(|path| Target::new(path, &[])).transpose()?;
    let kind = match args.kind {
        KindArg::Uniform => Kind::Uniform,
        KindArg::Clustered => Kind::Clustered,
        KindArg::Grid => Kind::Grid,
        KindArg::Chip => Kind::Chip,
        KindArg::Map => Kind::Map,
        KindArg::Stipple => Kind::Stipple,
    };
    let points = points(kind, args.n as usize, args.seed);
    let write = |out: &mut dyn Write| {
        let mut whole = points.iter().map(|&[x, y]| (x as i64, y as i64));
        if path.is_some_and(|path| extension(path) == "csv") {
            writeln!(out, "x,y")?;
            return Ok(whole.try_for_each(|(x, y)| writeln!(out, "{x},{y}"))?);
        }
        let name = format!("{kind:?}{}-{}", args.n, args.seed).to_lowercase();
        writeln!(out, "NAME : {name}\nTYPE : TSP\nDIMENSION : {}", args.n)?;
        writeln!(out, "EDGE_WEIGHT_TYPE : EUC_2D\nNODE_COORD_SECTION")?;
        (1usize..).zip(whole).try_for_each(|(id, (x, y))| writeln!(out, "{id} {x} {y}"))?;
        Ok(writeln!(out, "EOF")?)
    };
    match target {
        Some(target) => target.replace(write),
        None => print(write),
    }
}
