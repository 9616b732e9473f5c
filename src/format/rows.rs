//! The input's own rows, kept for labels and for writing them out in tour order.

/// One row for each city.
#[derive(Clone, Debug)]
pub struct Rows {
    pub header: Option<Vec<String>>,
    pub width: usize,
    /// The delimiter to write them with.
    pub delimiter: u8,
    label: Option<usize>,
    /// Every cell with a zero byte after it, which no text holds.
    cells: String,
    ends: Vec<usize>,
}

impl Rows {
    pub fn new(header: Option<Vec<String>>, width: usize, label: Option<usize>, delimiter: u8) -> Self {
        Self { header, width, delimiter, label, cells: String::new(), ends: vec![0] }
    }

    pub fn push<'a>(&mut self, cells: impl Iterator<Item = &'a str>) {
        cells.for_each(|cell| self.cells.extend([cell, "\0"]));
        self.ends.push(self.cells.len());
    }

    /// A city's cells, as many as the table is wide.
    pub fn row(&self, city: usize) -> impl Iterator<Item = &str> {
        self.cells[self.ends[city]..self.ends[city + 1]].split('\0').chain(std::iter::repeat("")).take(self.width)
    }

    pub fn label(&self, city: usize) -> Option<&str> {
        self.ends.get(city.checked_add(1)?)?;
        self.row(city).nth(self.label?)
    }
}
