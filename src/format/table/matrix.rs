//! Reads a table of weights: a square, or one triangle of it.

use super::decimal::Evidence;
use super::grid::Grid;
use super::points::not_a_number;
use super::records::is_missing;
use crate::error::Error;
use crate::format::number::{Decimal, parse};
use crate::format::rows::Rows;
use crate::format::text::fault;
use crate::format::{Format, Input, Reader};
use crate::problem::Problem;
use crate::problem::limits::{MAX_MATRIX_CITIES, check_size, is_weight};

/// How the cells of a grid lie in the matrix.
#[derive(Clone, Copy, PartialEq)]
pub struct Shape {
    cities: usize,
    /// Whether each row starts at its diagonal rather than at the first column.
    ragged: bool,
    /// What a missing diagonal adds to the row and to the column of each cell.
    shift: [usize; 2],
}

impl Shape {
    /// The shape of a grid, if it has one.
    pub fn of(grid: &Grid) -> Option<Self> {
        let height = grid.rows.len();
        let rows = || 0..height;
        let named = grid.row_labels.len().max(grid.column_labels.len());
        // A triangle whose longest side holds real weights has no diagonal, and one more city.
        let lacks_diagonal = |column: &dyn Fn(usize) -> usize| {
            let value = |cell: &str| parse(cell, Decimal::Point).or_else(|| parse(cell, Decimal::Comma));
            let side: Vec<Option<f64>> = rows().map(|row| value(grid.cell(row, column(row)))).collect();
            let greatest = || {
                grid.rows
                    .iter()
                    .flat_map(|row| row.cells.iter().skip(grid.offset))
                    .filter_map(value)
                    .fold(0.0, f64::max)
            };
            let filler = side.iter().all(|x| x.is_none_or(|x| x == 0.0))
                || (side.iter().all(|x| *x == side[0]) && side[0] == Some(greatest()));
            usize::from(if named > 0 { named > height } else { !filler })
        };
        let shape =
            |extra: usize, ragged: bool, shift: [usize; 2]| Some(Self { cities: height + extra, ragged, shift });
        if height > 1 && rows().all(|row| grid.length(row) == height - row) {
            let extra = lacks_diagonal(&|_| 0);
            return shape(extra, true, [0, extra]);
        }
        if height > 2 && rows().all(|row| grid.length(row) == height - 1 - row) {
            return shape(0, true, [0, 1]);
        }
        // A triangle with missing edges shows its shape only if its rows are filled up with empty cells.
        let padded = rows().all(|row| grid.rows[row].width >= grid.offset + height);
        let steps = |first: usize| rows().all(|row| grid.length(row) == row + first);
        if height > 1 && (steps(0) || steps(1) || (padded && rows().all(|row| grid.length(row) <= row + 1))) {
            let extra = lacks_diagonal(&|row| row);
            return shape(extra, false, [extra, 0]);
        }
        if height > 1
            && rows().all(|row| grid.length(row) <= height && (0..row).all(|column| grid.cell(row, column).is_empty()))
        {
            let extra = lacks_diagonal(&|row| row);
            return shape(extra, false, [0, extra]);
        }
        if padded && rows().all(|row| grid.length(row) <= height) { shape(0, false, [0, 0]) } else { None }
    }

    /// Whether a grid of this shape is a matrix rather than points; an error if it could be either.
    pub fn is_convincing(self, grid: &Grid) -> Result<bool, Error> {
        let n = self.cities;
        let is_zero = |cell: &str| is_missing(cell) || cell.trim_matches(['0', '.', ',']).is_empty();
        let square = self == Self { cities: grid.rows.len(), ragged: false, shift: [0, 0] };
        let same_names = !grid.row_labels.is_empty()
            && grid.row_labels.iter().take(5).all(|label| grid.column_labels.contains(label));
        if n > 4 || same_names || !square {
            return Ok(n > 3 || same_names || grid.column_labels.len() == n || grid.rows.len() == 3);
        }
        let zero_diagonal = (0..n).all(|i| is_zero(grid.cell(i, i)));
        let even_diagonal = zero_diagonal || (0..n).all(|i| grid.cell(i, i) == grid.cell(0, 0));
        let no_other_zero =
            (0..n).all(|i| (0..n).all(|j| i == j || is_missing(grid.cell(i, j)) || !is_zero(grid.cell(i, j))));
        match n {
            1 => Ok(zero_diagonal),
            4 if even_diagonal => Ok(true),
            3 if zero_diagonal && no_other_zero => Ok(true),
            2 if zero_diagonal
                && no_other_zero
                && grid.cell(0, 1) == grid.cell(1, 0)
                && grid.column_labels.len() == 2 =>
            {
                Ok(true)
            }
            2 | 3 if !even_diagonal || (n == 2 && !zero_diagonal) => Ok(false),
            _ => fault(
                grid.rows[0].line,
                format!("{n} rows of {n} numbers could be points or a matrix: give --format points or --format matrix"),
            ),
        }
    }
}

/// Reads the weights.
pub fn read(grid: &Grid, shape: Shape, delimiter: u8, options: &Reader) -> Result<(Input, Decimal), Error> {
    let (n, line) = (shape.cities, grid.rows[0].line);
    check_size(n, MAX_MATRIX_CITIES)?;
    if grid.doubtful_ids {
        return fault(line, "the first row and column could be ids or weights: give --header yes or --header no");
    }
    let places = || (0..grid.rows.len()).flat_map(|row| (0..grid.length(row)).map(move |column| (row, column)));
    let mut evidence = Evidence::default();
    places().for_each(|(row, column)| evidence.see(grid.rows[row].line, grid.cell(row, column)));
    let decimal = options.decimal.map_or_else(|| evidence.verdict(delimiter), Ok)?;

    // Columns named like the rows, in another order, are put in the order of the rows.
    let by_label: std::collections::HashMap<&str, usize> = grid.row_labels.iter().copied().zip(0..).collect();
    let city_of: Option<Vec<usize>> = grid.column_labels.iter().map(|label| by_label.get(label).copied()).collect();
    let distinct = |cities: &Vec<usize>| cities.iter().collect::<std::collections::HashSet<_>>().len() == n;
    let city_of = city_of.filter(distinct).unwrap_or_else(|| (0..n).collect());

    let mut cells = vec![f64::INFINITY; n * n];
    let mut written = [false; 2];
    for (row, column) in places() {
        let (from, to) = (row + shape.shift[0], city_of[column + shape.shift[1] + if shape.ragged { row } else { 0 }]);
        let cell = grid.cell(row, column);
        if from == to {
            continue;
        }
        written[usize::from(from < to)] |=
            !cell.is_empty() && (!is_missing(cell) || options.format == Some(Format::Matrix));
        cells[from * n + to] = match parse(cell, decimal) {
            Some(weight) if is_weight(weight) => weight,
            None if is_missing(cell) => f64::INFINITY,
            Some(weight) => {
                return fault(grid.rows[row].line, format!("the weight {weight:e} is not a number within ±1e150"));
            }
            None => return fault(grid.rows[row].line, not_a_number(cell, grid.offset + column)),
        };
    }

    let pairs = || (0..n).flat_map(|a| (0..a).map(move |b| [a * n + b, b * n + a]));
    let zeros = [0, 1].map(|side| pairs().all(|pair| cells[pair[side]] == 0.0));
    let filled = match (written, zeros, options.format) {
        ([lower, upper], _, _) if lower != upper => Some(usize::from(upper)),
        (_, [lower, upper], Some(Format::Triangle)) if lower != upper => Some(usize::from(lower)),
        (_, [lower, upper], None) if lower != upper && n > 2 => {
            return fault(
                line,
                "one triangle is all zeros: give --format triangle to mirror the other, or --format matrix to take them as weights",
            );
        }
        _ => None,
    };
    if let Some(side) = filled {
        pairs().for_each(|pair| cells[pair[1 - side]] = cells[pair[side]]);
    }

    let missing = cells.iter().filter(|weight| weight.is_infinite()).count() - n;
    let problem = Problem::from_matrix(cells.chunks(n))?;
    let mut summary =
        format!("{} matrix of {n} cities", if problem.directed { "an asymmetric" } else { "a symmetric" });
    summary.extend(filled.map(|side| format!(", mirrored from its {} triangle", ["lower", "upper"][side])));
    summary.extend(
        (missing > 0).then(|| format!(", {} missing edges", if problem.directed { missing } else { missing / 2 })),
    );
    let labels = [&grid.row_labels, &grid.column_labels].into_iter().find(|labels| labels.len() == n);
    let rows = labels.map(|labels| {
        let mut rows = Rows::new(Some(vec!["city".into(), "label".into()]), 2, Some(1), b',');
        (1..)
            .zip(labels)
            .for_each(|(city, label): (usize, _)| rows.push([city.to_string().as_str(), label].into_iter()));
        summary += ", with labels";
        rows
    });
    Ok((Input::new(problem, summary, rows), decimal))
}
