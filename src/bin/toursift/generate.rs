//! `toursift generate`.

use std::io::Write;
use std::path::PathBuf;

use toursift::unstable::generate::{Kind, points, write_tsplib};
use toursift::unstable::problem::MAX_CITIES;

use crate::failure::Failure;
use crate::output::{Target, extension, print};

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  toursift generate uniform 1000 -o uniform.tsp\n  toursift generate clustered 500 --seed 7 -o towns.csv"
)]
pub struct Args {
    /// How the points lie
    kind: Kind,
    /// The number of cities
    #[arg(value_parser = clap::value_parser!(u64).range(1..=MAX_CITIES as u64))]
    n: u64,
    /// The seed
    #[arg(long, value_name = "N", default_value_t = 1)]
    seed: u64,
    /// A file to write in place of standard output: a table for .csv, otherwise TSPLIB
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

pub fn run(args: &Args) -> Result<(), Failure> {
    let path = args.output.as_deref().filter(|path| path.as_os_str() != "-");
    let target = path.map(|path| Target::new(path, &[])).transpose()?;
    let points = points(args.kind, args.n as usize, args.seed);
    let write = |mut out: &mut dyn Write| {
        if path.is_some_and(|path| extension(path) == "csv") {
            writeln!(out, "x,y")?;
            return Ok(points.iter().try_for_each(|&[x, y]| writeln!(out, "{},{}", x as i64, y as i64))?);
        }
        Ok(write_tsplib(&mut out, &format!("{:?}{}-{}", args.kind, args.n, args.seed).to_lowercase(), &points)?)
    };
    match target {
        Some(target) => target.replace(write),
        None => print(write),
    }
}
