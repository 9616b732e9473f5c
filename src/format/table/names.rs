//! The usual names of columns.

use super::records::Record;

/// What a column holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    X,
    Y,
    Z,
    Latitude,
    Longitude,
    Label,
    Id,
}

impl Role {
    fn words(self) -> &'static [&'static str] {
        match self {
            Self::X => &["x", "easting", "east", "rechtswert"],
            Self::Y => &["y", "northing", "north", "hochwert"],
            Self::Z => &["z"],
            Self::Latitude => &["lat", "latitude", "latitud", "latitudine", "breitengrad"],
            Self::Longitude => &["lon", "lng", "long", "longitude", "longitud", "longitudine", "längengrad"],
            Self::Label => {
                &["name", "label", "title", "place", "stop", "address", "location", "city", "designator", "ref"]
            }
            Self::Id => &["id", "no", "nr", "num", "number", "index", "idx", "node", "point", "city"],
        }
    }

    /// 2 if the name is one of the role's, give or take a unit or a word like "coordinate"; 1 if
    /// one of its words is, as in `stop_lat`; otherwise 0.
    pub fn fit(self, name: &str) -> u8 {
        const PADDING: [&str; 12] = [
            "coordinates",
            "coordinate",
            "coords",
            "coord",
            "koordinate",
            "position",
            "pos",
            "degrees",
            "deg",
            "mm",
            "value",
            "axis",
        ];
        let name = name.split(['(', '[']).next().unwrap_or("");
        // Words also end where a capital follows a small letter.
        let mut spaced = String::new();
        for (before, c) in " ".chars().chain(name.chars()).zip(name.chars()).take(100) {
            if before.is_lowercase() && c.is_uppercase() {
                spaced.push(' ');
            }
            spaced.extend(c.to_lowercase());
        }
        let words: Vec<&str> = spaced.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
        let joined = words.concat();
        let bare = PADDING.iter().find_map(|pad| joined.strip_prefix(pad).or_else(|| joined.strip_suffix(pad)));
        if self.words().contains(&bare.unwrap_or(&joined)) {
            return 2;
        }
        u8::from(words.iter().any(|word| self.words().contains(word)))
    }

    /// The columns that fit best.
    pub fn columns(self, header: &Record) -> Vec<usize> {
        let best = header.cells.iter().map(|name| self.fit(name)).max().unwrap_or(0).max(1);
        (0..header.cells.len()).filter(|&column| self.fit(header.cell(column)) == best).collect()
    }
}

/// Whether a record names two coordinates, in columns of their own.
pub fn names_coordinates(record: &Record) -> bool {
    let pair = |a: Role, b: Role| {
        let (a, b) = (a.columns(record), b.columns(record));
        !a.is_empty() && !b.is_empty() && a.iter().all(|column| !b.contains(column))
    };
    record.cells.len() <= 1000 && (pair(Role::X, Role::Y) || pair(Role::Latitude, Role::Longitude))
}
