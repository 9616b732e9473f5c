//! Small files of every kind of table, under many headers and labels, each with what its author meant.
//! The releases' verdicts go by the place of a file in this list, so it may only grow at its end.

/// A file, its cities, and the length of the tour that takes them in their order.
pub struct Case {
    pub text: String,
    pub cities: usize,
    pub length: f64,
}

const N: usize = 6;
const DELIMITERS: [&str; 4] = [",", ";", "\t", " "];
/// In each, `@` stands for the city's number.
const LABELS: [&str; 40] = [
    "@", "10@", "P@", "G@-X2-Y3", "G@X2Y3", "X@Y7", "x@y@", "G0@", "M4@", "M48", "T@", "N@", "@E", "E@", "R@C2", "A-@", "@-A",
    "@/4", "@:30", "@.1.2", "#@", "P(@)", "P(@|2)", "[@]", "<@>", "<table@>", "<svg@", "{@}", "name@", "NAME", "TYPE", "EOF@",
    "from@", "x", "lat@", "output", "IN@", "SECTION", "Zürich@", "東京@",
];
const BLANK_LABELS: [&str; 8] =
    ["G@ X2 Y3", "X@ Y7", "Gate @", "P(@ 2)", "Stop (@ 2) north", "@ Mill Lane", "e output t@", "var a@ = b"];
const LABEL_NAMES: [&str; 10] = ["id", "name", "", "vertex", "node", "step", "cost", "from", "start", "code"];
const AXES: [[&str; 2]; 22] = [
    ["x", "y"], ["X (mm)", "Y (mm)"], ["u", "v"], ["U", "V"], ["i", "j"], ["a", "b"], ["row", "col"], ["px", "py"], ["x1", "x2"],
    ["x1", "y1"], ["s", "t"], ["east", "north"], ["pos_x", "pos_y"], ["pc1", "pc2"], ["dim_a", "dim_b"], ["u_px", "v_px"],
    ["start_x", "start_y"], ["target_x", "target_y"], ["start", "end"], ["head", "tail"], ["point1", "point2"], ["length", "weight"],
];
const ENDS: [[&str; 2]; 8] =
    [["from", "to"], ["source", "target"], ["u", "v"], ["i", "j"], ["start", "end"], ["city1", "city2"], ["a", "b"], ["Origin", "Dest"]];
const WEIGHTS: [&str; 5] = ["weight", "km", "w", "toll", "x"];

fn point(city: usize, fine: bool) -> [f64; 2] {
    let whole = [city * city * 7 % 31 + 3, city * 11 % 17 + 40].map(|x| x as f64);
    if fine { [whole[0] + 0.25, whole[1] + 0.5] } else { whole }
}

fn weight(from: usize, to: usize) -> f64 {
    if from == to { 0.0 } else { (20 + (from * 37 + to * to * 5) % 53) as f64 }
}

fn round(leg: impl Fn(usize, usize) -> f64) -> f64 {
    (0..N).map(|city| leg(city, (city + 1) % N)).sum()
}

fn span(a: [f64; 2], b: [f64; 2]) -> f64 {
    (a[0] - b[0]).hypot(a[1] - b[1])
}

fn label(pattern: &str, city: usize) -> String {
    pattern.replace('@', &(city + 1).to_string())
}

fn table(rows: impl Iterator<Item = Vec<String>>, delimiter: &str) -> String {
    rows.map(|cells| cells.join(delimiter) + "\n").collect()
}

fn cells(names: &[&str]) -> Vec<String> {
    names.iter().map(|&name| name.into()).collect()
}

fn points(header: Option<[&str; 3]>, pattern: &str, fine: bool, label_at: usize, delimiter: &str) -> Case {
    let row = |city: usize| vec![label(pattern, city), point(city, fine)[0].to_string(), point(city, fine)[1].to_string()];
    let rows = header.map(|names| cells(&names)).into_iter().chain((0..N).map(row)).map(|mut cells| {
        cells.rotate_left(label_at);
        cells
    });
    Case { text: table(rows, delimiter), cities: N, length: round(|a, b| span(point(a, fine), point(b, fine))) }
}

fn edges(header: Option<[&str; 3]>, pattern: &str, delimiter: &str) -> Case {
    let pairs = (0..N * N).map(|at| (at / N, at % N)).filter(|(from, to)| from != to);
    let rows = pairs.map(|(from, to)| vec![label(pattern, from), label(pattern, to), weight(from, to).to_string()]);
    Case { text: table(header.map(|names| cells(&names)).into_iter().chain(rows), delimiter), cities: N, length: round(weight) }
}

fn matrix(corner: &str, pattern: &str, [top, side]: [bool; 2], delimiter: &str) -> Case {
    let header = side.then(|| corner.into()).into_iter().chain((0..N).map(|city| label(pattern, city))).collect();
    let row = |from| side.then(|| label(pattern, from)).into_iter().chain((0..N).map(|to| weight(from, to).to_string())).collect();
    Case { text: table(top.then_some(header).into_iter().chain((0..N).map(row)), delimiter), cities: N, length: round(weight) }
}

fn objects([name, x, y]: [&str; 3], pattern: &str, fine: bool) -> Case {
    let item = |city: usize| {
        format!("{{{name:?}: {:?}, {x:?}: {}, {y:?}: {}}}", label(pattern, city), point(city, fine)[0], point(city, fine)[1])
    };
    let text = format!("[{}]", (0..N).map(item).collect::<Vec<_>>().join(",\n"));
    Case { text, ..points(None, pattern, fine, 0, ",") }
}

/// All of them.
pub fn cases() -> Vec<Case> {
    let mut all = Vec::new();
    for (delimiter, fine) in DELIMITERS.into_iter().flat_map(|delimiter| [(delimiter, false), (delimiter, true)]) {
        for pattern in LABELS.into_iter().chain(BLANK_LABELS) {
            for (header, label_at) in [(None, 0), (None, 1), (Some(["name", "x", "y"]), 0), (Some(["id", "a", "b"]), 1)] {
                all.push(points(header, pattern, fine, label_at, delimiter));
            }
            all.push(edges(fine.then_some(["from", "to", "cost"]), pattern, delimiter));
            all.extend([[true, true], [fine, !fine]].map(|labels| matrix(if fine { "" } else { "to" }, pattern, labels, delimiter)));
        }
        for (name, [x, y]) in LABEL_NAMES.into_iter().flat_map(|name| AXES.map(|axes| (name, axes))) {
            for pattern in ["@", "P@"] {
                all.push(points(Some([name, x, y]), pattern, fine, 0, delimiter));
                all.extend((delimiter == ",").then(|| objects([name, x, y], pattern, fine)));
            }
        }
        for ([from, to], name) in ENDS.into_iter().flat_map(|ends| WEIGHTS.map(|name| (ends, name))) {
            all.push(edges(Some([from, to, name]), if fine { "P@" } else { "@" }, delimiter));
        }
    }
    all
}
