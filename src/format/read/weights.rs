//! What is said of a matrix, whichever kind of file it came from.

use crate::format::input::Input;
use crate::format::rows::Rows;
use crate::problem::{Problem, Weights};

/// The rows in which zeros are counted.
const SAMPLE: usize = 100;
/// Up to this many cities, zeros are many by chance.
const MAX_CHANCE: usize = 4;

/// The input of a matrix, with its summary and its doubts.
pub fn describe(problem: Problem, labels: Option<Rows>) -> Input {
    let n = problem.cities();
    let mut summary =
        format!("{} matrix of {n} cities", if problem.directed { "an asymmetric" } else { "a symmetric" });
    if problem.has_gaps() {
        let missing = count(&problem, n, f64::is_infinite);
        summary += &format!(", {} missing edges", if problem.directed { missing } else { missing / 2 });
    }
    summary.extend(labels.is_some().then_some(", with labels"));
    Input { notes: doubts(&problem), ..Input::new(problem, summary, labels) }
}

/// How many weights pass a test, in the first `rows` of a matrix and with their diagonal.
fn count(problem: &Problem, rows: usize, test: impl Fn(f64) -> bool) -> usize {
    let Weights::Matrix(matrix) = &problem.weights else { return 0 };
    let mut row = vec![0.0; problem.cities()];
    let in_row = |from: usize| {
        matrix.row(from, 0, &mut row);
        row.iter().filter(|&&weight| test(weight)).count()
    };
    (0..rows).map(in_row).sum()
}

/// Notes on weights that often stand for a missing edge.
pub fn doubts(problem: &Problem) -> Vec<String> {
    let Weights::Matrix(matrix) = &problem.weights else { return Vec::new() };
    let (n, advice) = (problem.cities(), "if it means that there is no edge, write inf instead");
    let rows = n.min(SAMPLE);
    if matrix.low == -1.0 && matrix.high > 0.0 && count(problem, n, |weight| weight < 0.0 && weight != -1.0) == 0 {
        vec![format!("-1 was taken as a weight, which tours will seek; {advice}")]
    } else if matrix.low == 0.0
        && matrix.high > 0.0
        && n > MAX_CHANCE
        && 4 * (count(problem, rows, |weight| weight == 0.0) - rows) > rows * n
    {
        vec![format!("0 fills much of the matrix and was taken as a weight; {advice}")]
    } else {
        Vec::new()
    }
}
