//! Reading problems from files as people save them, and writing solutions.
//!
//! ```
//! use toursift::Solver;
//! use toursift::format::Reader;
//!
//! let input = Reader::new().read("Name;X;Y\nA;0;0\nB;1,5;0\nC;0;2\n".as_bytes())?;
//! assert_eq!(Solver::new().solve(input.problem())?.length(), 6.0);
//! # Ok::<(), toursift::Error>(())
//! ```

mod bulk;
mod input;
mod number;
pub(crate) mod plot;
mod rows;
mod scanner;
mod source;
mod table;
mod text;
mod tour;
mod tsplib;
mod write;

use std::io::Read;

use crate::error::Error;
use crate::pool::Pool;
use crate::problem::Weights;
use crate::problem::metric::Metric;
pub use input::{Input, Output};
pub use number::Decimal;

/// What a file holds, where its contents do not tell.
///
/// ```
/// use toursift::format::{Format, Reader};
///
/// let input = Reader::new().format(Format::Matrix).read("0,5\n5,0\n".as_bytes())?;
/// assert_eq!(input.problem().distance(0, 1), Some(5.0));
/// # Ok::<(), toursift::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// A TSPLIB `TSP` or `ATSP` file.
    Tsplib,
    /// A table with a row for each point.
    Points,
    /// A table of weights. A triangle of empty cells mirrors the other.
    Matrix,
    /// A table of weights in which a triangle of zeros also mirrors the other.
    Triangle,
}

/// Reads TSPLIB files and tables. It works out the encoding, compression, delimiter, header and
/// columns by itself; its options settle what a file leaves open.
///
/// ```
/// # use toursift::format::Reader;
/// let input = Reader::new().read("0 0\n3 0\n0 4\n".as_bytes())?;
/// assert_eq!(input.problem().length(&[0, 1, 2])?, 12.0);
/// # Ok::<(), toursift::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Reader {
    format: Option<Format>,
    metric: Option<Metric>,
    columns: Vec<String>,
    label: Option<String>,
    delimiter: Option<u8>,
    decimal: Option<Decimal>,
    header: Option<bool>,
    threads: Option<usize>,
}

impl Reader {
    /// A reader that works everything out.
    pub fn new() -> Self {
        Self::default()
    }

    /// Says what the file holds.
    pub fn format(mut self, format: Format) -> Self {
        self.format = Some(format);
        self
    }

    /// Chooses the metric. Without it, columns named latitude and longitude get
    /// [`Metric::Haversine`], other tables [`Metric::Euclidean`], and a TSPLIB file its own type.
    ///
    /// ```
    /// # use toursift::{Metric, format::Reader};
    /// let input = Reader::new().metric(Metric::Chebyshev).read("x,y\n0,0\n3,4\n".as_bytes())?;
    /// assert_eq!(input.problem().distance(0, 1), Some(4.0));
    /// # Ok::<(), toursift::Error>(())
    /// ```
    pub fn metric(mut self, metric: Metric) -> Self {
        self.metric = Some(metric);
        self
    }

    /// Chooses the two or three columns of coordinates, each by its name or its number from 1.
    /// Under [`Metric::Haversine`] the latitude comes first.
    ///
    /// ```
    /// # use toursift::{Metric, format::Reader};
    /// let input = Reader::new().columns(["across", "down"]).read("kg,across,down\n9,0,0\n2,3,4\n".as_bytes())?;
    /// assert_eq!(input.problem().distance(0, 1), Some(5.0));
    /// # Ok::<(), toursift::Error>(())
    /// ```
    pub fn columns(mut self, columns: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.columns = columns.into_iter().map(Into::into).collect();
        self
    }

    /// Chooses the column of labels, by its name or its number from 1.
    ///
    /// ```
    /// # use toursift::{Metric, format::Reader};
    /// let input = Reader::new().label("customer").read("name,customer,x,y\nA,Mill,0,0\n".as_bytes())?;
    /// assert_eq!(input.label(0), Some("Mill"));
    /// # Ok::<(), toursift::Error>(())
    /// ```
    pub fn label(mut self, column: impl Into<String>) -> Self {
        self.label = Some(column.into());
        self
    }

    /// Chooses the ASCII character between cells. A space stands for any run of blanks.
    ///
    /// ```
    /// # use toursift::{Metric, format::Reader};
    /// let input = Reader::new().delimiter(b':').read("x:y\n0:0\n3:4\n".as_bytes())?;
    /// assert_eq!(input.problem().distance(0, 1), Some(5.0));
    /// # Ok::<(), toursift::Error>(())
    /// ```
    pub fn delimiter(mut self, delimiter: u8) -> Self {
        self.delimiter = Some(delimiter);
        self
    }

    /// Chooses the decimal separator of a table.
    pub fn decimal(mut self, decimal: Decimal) -> Self {
        self.decimal = Some(decimal);
        self
    }

    /// Says whether a table has a header, for one that looks like a row of numbers.
    ///
    /// ```
    /// # use toursift::{Metric, format::Reader};
    /// let input = Reader::new().header(true).read("1,2\n0,0\n3,4\n6,8\n".as_bytes())?;
    /// assert_eq!(input.problem().cities(), 3);
    /// # Ok::<(), toursift::Error>(())
    /// ```
    pub fn header(mut self, header: bool) -> Self {
        self.header = Some(header);
        self
    }

    /// Chooses how many threads read a large matrix; 0 is one for each core. The default is 1.
    pub fn threads(mut self, threads: usize) -> Self {
        self.threads = Some(threads);
        self
    }

    /// Reads a problem.
    ///
    /// # Errors
    /// Reading fails, an option does not fit the file, or the file is malformed, ambiguous or past
    /// the limits (4 GiB after decompression).
    ///
    /// ```
    /// let error = toursift::format::Reader::new().read("x,y\n0,0\n1,?\n".as_bytes()).unwrap_err();
    /// assert!(matches!(error, toursift::Error::Parse { line: 3, .. }));
    /// ```
    pub fn read(&self, mut source: impl Read) -> Result<Input, Error> {
        self.check()?;
        let (mut source, mut bytes) = (source::Source::new(&mut source)?, Vec::new());
        let ended = bulk::refill(&mut bytes, &mut source, &Pool::default())?;
        let pool = Pool::new(if ended { 1 } else { crate::pool::threads(self.threads.unwrap_or(1)) });
        let mut taken = bulk::Taken::default();
        if let Some((start, count)) = tsplib::weights_due(&bytes[..bytes.len().min(1 << 14)])? {
            let mut rest = bytes.split_off(start);
            taken = bulk::words(&mut rest, &mut source, count, &pool)?;
            bytes.push(b' ');
            bytes.append(&mut rest);
        }
        source.read_to_end(&mut bytes).map_err(source::unwrapped)?;
        let text::Text { content, origin } = text::decode(bytes, source.is_gzip)?;
        let mut input = match self.format {
            Some(Format::Tsplib) => self.tsplib(&content, taken)?,
            None if tsplib::is_tsplib(&content) => self.tsplib(&content, taken)?,
            _ => table::read(&content, self)?,
        };
        if self.metric.is_some() && matches!(input.problem.weights, Weights::Matrix(_)) {
            return Err(Error::InvalidOption("a matrix has its own weights: leave out --metric".into()));
        }
        input.wants_mark = origin.iter().any(|&origin| origin != "gzip") && !content.is_ascii();
        input.summary.extend(origin.iter().map(|origin| format!(", {origin}")));
        Ok(input)
    }

    fn check(&self) -> Result<(), Error> {
        let repeats = (1..self.columns.len()).any(|i| self.columns[..i].contains(&self.columns[i]));
        let cause = match (self.columns.len(), self.delimiter) {
            (1 | 4.., _) => "--columns takes two or three columns",
            _ if repeats => "--columns takes different columns",
            (_, Some(0 | b'\n' | b'\r' | b'"' | 0x80..)) => {
                "--delimiter takes an ASCII character other than a quote or a line end"
            }
            _ => return Ok(()),
        };
        Err(Error::InvalidOption(cause.into()))
    }

    fn tsplib(&self, text: &str, taken: bulk::Taken) -> Result<Input, Error> {
        let tsplib::File { mut problem, display, weight_type } = tsplib::read(text, taken)?;
        let mut summary = format!("TSPLIB, {} cities, {weight_type}", problem.cities());
        let mut axes = 0;
        if let Weights::Points(points, formula) = &mut problem.weights {
            axes = if weight_type.ends_with("_3D") { 3 } else { 2 };
            if let Some(metric) = self.metric {
                let given =
                    points.iter().map(|&p| formula.degrees(p).map_or(p, |[lat, lon]| [lat, lon, 0.0])).collect();
                if metric == Metric::Haversine && axes == 3 {
                    return Err(Error::InvalidOption(
                        "haversine takes two coordinates, and this file has three".into(),
                    ));
                }
                let fixed = std::mem::take(&mut problem.fixed);
                problem = crate::Problem::from_formula(given, metric.into())?;
                problem.fixed = fixed;
                summary += &format!(" replaced by unrounded {metric:?} distances").to_lowercase();
            }
        }
        summary.extend(problem.directed.then_some(", asymmetric"));
        summary.extend((!problem.fixed.is_empty()).then(|| format!(", {} fixed edges", problem.fixed.len())));
        let mut input = Input::new(problem, summary, None);
        (input.display, input.axes) = (display, axes);
        Ok(input)
    }
}
