//! The readers on arbitrary bytes: an error that can be shown, or a problem that works.

use std::sync::LazyLock;

use toursift::format::{Decimal, Format, Input, Output, Reader};
use toursift::{Error, Metric, Solver};

use super::spec::Bytes;

fn check(reader: &Reader, data: &[u8]) {
    match reader.read(data) {
        Ok(input) if input.problem().cities() <= 12 => round_trip(&input),
        Ok(input) => assert!(
            input.problem().cities() <= data.len()
                || [&[0x1f, 0x8b], b"PK"].iter().any(|packed| data.starts_with(*packed))
        ),
        Err(Error::Parse { line, cause, .. }) => assert!(line >= 1 && !cause.is_empty() && !cause.contains('\x1b')),
        Err(error) => assert!(!matches!(error, Error::Io(_) | Error::NoTour), "{error}"),
    }
}

/// Whatever is written reads back as a tour of the same length.
fn round_trip(input: &Input) {
    let solution = match Solver::new().solve(input.problem()) {
        Ok(solution) => solution,
        Err(error) => return assert!(matches!(error, Error::NoTour | Error::InvalidProblem(_)), "{error}"),
    };
    for form in [Output::Tour, Output::Json, Output::Csv, Output::ZeroBased, Output::GeoJson, Output::Gpx, Output::Svg]
    {
        let mut text = Vec::new();
        assert_eq!(input.write(&solution, form, &mut text).is_ok(), input.supports(form).is_ok());
        if matches!(form, Output::Tour | Output::Json | Output::Csv | Output::ZeroBased) {
            let tour = input
                .read_tour(&text[..])
                .unwrap_or_else(|error| panic!("{error} in {:?}", String::from_utf8_lossy(&text)));
            assert_eq!(input.problem().length(&tour).unwrap(), solution.length());
            assert_eq!(input.measure(&text[..]).unwrap(), solution.length());
        }
    }
}

pub fn check_tsplib(data: &[u8]) {
    check(&Reader::new().format(Format::Tsplib), data);
}

/// Every kind of file but TSPLIB. The last byte chooses the options, so that any sample file is also a plain case.
pub fn check_table(data: &[u8]) {
    let reader = Reader::new();
    let reader = match Bytes(&data[data.len().saturating_sub(1)..]).below(16) {
        0 => reader.format(Format::Points),
        1 => reader.format(Format::Matrix),
        2 => reader.format(Format::Triangle),
        3 => reader.columns(["2", "1"]).label("3"),
        4 => reader.columns(["a", "b"]),
        5 => reader.decimal(Decimal::Comma).delimiter(b' '),
        6 => reader.header(true),
        7 => reader.header(false),
        8 => reader.metric(Metric::Haversine),
        9 => reader.format(Format::Edges),
        11 => reader.format(Format::Strokes),
        12 => reader.keep_direction(true),
        _ => reader,
    };
    check(&reader, data);
}

/// A tour that is accepted names each city once.
pub fn check_tour(data: &[u8]) {
    static INPUT: LazyLock<Input> =
        LazyLock::new(|| Reader::new().read(&b"name,x,y\na,0,0\nb,1,0\nb,1,0\n=c,2,5\n"[..]).unwrap());
    if let Ok(mut tour) = INPUT.read_tour(data) {
        tour.sort_unstable();
        assert_eq!(tour, [0, 1, 2, 3]);
    }
}
