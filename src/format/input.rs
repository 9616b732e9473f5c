//! A problem together with what its file said beside it.

use std::borrow::Cow;
use std::io::{BufWriter, Read, Write};

use super::rows::Rows;
use super::{text, tour, write};
use crate::error::Error;
use crate::problem::metric::Point;
use crate::problem::{Problem, Weights};
use crate::solution::Solution;

/// A form to write a solution in. Files count cities from 1.
///
/// ```
/// # use toursift::format::{Output, Reader};
/// let input = Reader::new().read("x,y\n0,0\n3,4\n".as_bytes())?;
/// assert!(input.supports(Output::Svg).is_ok());
/// assert!(input.supports(Output::GeoJson).is_err());
/// # Ok::<(), toursift::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Output {
    /// A TSPLIB tour file.
    Tour,
    /// One JSON object.
    Json,
    /// The input's rows in tour order.
    Csv,
    /// The route and its stops, for latitudes and longitudes.
    GeoJson,
    /// A picture, for cities that have coordinates.
    Svg,
}

/// A problem as a [`Reader`](super::Reader) read it, with its labels and rows.
///
/// ```
/// use toursift::Solver;
/// use toursift::format::{Output, Reader};
///
/// let input = Reader::new().read("name,x,y\nA,0,0\nB,2,0\nC,1,0\n".as_bytes())?;
/// let input = input.map_problem(|problem| problem.open().start_at(0))?;
/// let solution = Solver::new().solve(input.problem())?;
/// let mut csv = Vec::new();
/// input.write(&solution, Output::Csv, &mut csv)?;
/// assert_eq!(csv, b"name,x,y\nA,0,0\nC,1,0\nB,2,0\n");
/// # Ok::<(), toursift::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Input {
    pub(crate) problem: Problem,
    pub(super) summary: String,
    rows: Option<Rows>,
    /// Where to draw the cities of a matrix.
    pub(super) display: Vec<Point>,
    /// How many coordinates a TSPLIB file gave each city.
    pub(super) axes: usize,
    /// Whether CSV output starts with a byte-order mark.
    pub(super) wants_mark: bool,
}

impl Input {
    pub(super) fn new(problem: Problem, summary: String, rows: Option<Rows>) -> Self {
        Self { problem, summary, rows, display: Vec::new(), axes: 0, wants_mark: false }
    }

    /// The problem.
    ///
    /// ```
    /// # let input = toursift::format::Reader::new().read("name,x,y\nA,0,0\nB,3,4\n".as_bytes())?;
    /// assert_eq!(input.problem().cities(), 2);
    /// # Ok::<(), toursift::Error>(())
    /// ```
    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    /// Changes the problem, to give it ends or fixed and forbidden edges.
    ///
    /// # Errors
    /// That of `change`, or the new problem has another number of cities.
    ///
    /// ```
    /// # let input = toursift::format::Reader::new().read("name,x,y\nA,0,0\nB,3,4\n".as_bytes())?;
    /// let input = input.map_problem(|problem| problem.end_at(1))?;
    /// assert_eq!(input.problem().length(&[0, 1])?, 5.0);
    /// # Ok::<(), toursift::Error>(())
    /// ```
    pub fn map_problem(mut self, change: impl FnOnce(Problem) -> Result<Problem, Error>) -> Result<Self, Error> {
        let cities = self.problem.cities();
        self.problem = change(self.problem)?;
        if self.problem.cities() != cities {
            return Err(Error::InvalidProblem("the new problem has another number of cities than the input".into()));
        }
        Ok(self)
    }

    /// One line on how the file was understood. It is for people, and its wording may change.
    pub fn summary(&self) -> &str {
        &self.summary
    }

    /// A city's label, if the file has labels.
    ///
    /// ```
    /// # let input = toursift::format::Reader::new().read("name,x,y\nA,0,0\nB,3,4\n".as_bytes())?;
    /// assert_eq!(input.label(1), Some("B"));
    /// # Ok::<(), toursift::Error>(())
    /// ```
    pub fn label(&self, city: usize) -> Option<&str> {
        self.rows.as_ref()?.label(city)
    }

    /// Reads a tour of this problem that was written as [`Output::Tour`], [`Output::Json`] or
    /// [`Output::Csv`], or as a bare list of numbers from 1.
    ///
    /// # Errors
    /// The text is none of those, or [`Problem::length`] refuses the tour.
    ///
    /// ```
    /// # let input = toursift::format::Reader::new().read("name,x,y\nA,0,0\nB,3,4\n".as_bytes())?;
    /// assert_eq!(input.read_tour("TOUR_SECTION\n2\n1\n-1\n".as_bytes())?, [1, 0]);
    /// # Ok::<(), toursift::Error>(())
    /// ```
    pub fn read_tour(&self, source: impl Read) -> Result<Vec<usize>, Error> {
        let tour = tour::read(&text::read(source)?.content, self)?;
        self.problem.length(&tour).map(|_| tour)
    }

    /// Tells, before any search, whether a solution can be written in a form.
    ///
    /// # Errors
    /// The form needs coordinates that the input lacks.
    pub fn supports(&self, output: Output) -> Result<(), Error> {
        let cause = match output {
            Output::GeoJson if self.degrees(0).is_none() => {
                "GeoJSON needs latitudes and longitudes; --metric haversine reads points as such"
            }
            Output::Svg if self.points().is_empty() => "a matrix has no coordinates to draw",
            _ => return Ok(()),
        };
        Err(Error::Unsupported(cause.into()))
    }

    /// Writes a solution of this problem. The writing is buffered.
    ///
    /// # Errors
    /// As [`Input::supports`]; the solution is of another size; or writing fails.
    pub fn write(&self, solution: &Solution, output: Output, sink: impl Write) -> Result<(), Error> {
        self.supports(output)?;
        if solution.tour().len() != self.problem.cities() {
            return Err(Error::InvalidTour("the solution belongs to another problem".into()));
        }
        let out = &mut BufWriter::with_capacity(1 << 16, sink);
        match output {
            Output::Tour => write::tour(out, self, solution),
            Output::Json => write::json(out, self, solution),
            Output::Csv => write::csv(out, self, solution),
            Output::GeoJson => write::geojson(out, self, solution),
            Output::Svg => super::plot::tour(out, self, solution),
        }?;
        Ok(out.flush()?)
    }

    /// The cities' coordinates, or those for display; empty if there are none.
    pub(crate) fn points(&self) -> &[Point] {
        match &self.problem.weights {
            Weights::Points(points, _) => points,
            Weights::Matrix(_) => &self.display,
        }
    }

    /// A city's latitude and longitude.
    pub(super) fn degrees(&self, city: usize) -> Option<[f64; 2]> {
        match &self.problem.weights {
            Weights::Points(points, formula) => formula.degrees(points[city]),
            Weights::Matrix(_) => None,
        }
    }

    pub(super) fn delimiter(&self) -> u8 {
        self.rows.as_ref().map_or(b',', |rows| rows.delimiter)
    }

    /// Where the input has no rows of its own, they are a city's number and its coordinates.
    pub(super) fn header(&self) -> Option<Vec<&str>> {
        match &self.rows {
            Some(rows) => rows.header.as_ref().map(|header| header.iter().map(String::as_str).collect()),
            None => Some(["city", "x", "y", "z"][..=self.axes].to_vec()),
        }
    }

    pub(super) fn row(&self, city: usize) -> Vec<Cow<'_, str>> {
        match &self.rows {
            Some(rows) => rows.row(city).map(Cow::Borrowed).collect(),
            None => {
                let coordinates = (0..self.axes).map(|axis| self.points()[city][axis].to_string());
                [(city + 1).to_string()].into_iter().chain(coordinates).map(Cow::Owned).collect()
            }
        }
    }
}
