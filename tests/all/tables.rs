//! Tables as people save them, and the forms that results are written in.

use std::io::Write;

use toursift::format::{Decimal, Format, Input, Output, Reader};
use toursift::{Error, Metric, Problem, Solver};

use crate::read;

const NO: f64 = f64::INFINITY;

fn written(input: &Input, form: Output) -> String {
    let mut text = Vec::new();
    input.write(&Solver::new().solve(input.problem()).unwrap(), form, &mut text).unwrap();
    String::from_utf8(text).unwrap()
}

#[test]
fn untidy_points_read_like_tidy_ones() {
    let tidy = Problem::from_points([[1.5, 2.0], [-3.0, 1234.25], [5.0, 6.0]], Metric::Euclidean).unwrap();
    let texts = [
        "1.5,2\n-3,1234.25\n5,6",
        "3\n1.5 2\n  -3 \t 1234.25\n5 6\nEOF\n",
        "1,5 2\r-3 1234,25\r5 6\r",
        "# x y\n1.5 2\n# 7 7\n-3 1234.25\n5 6\n",
        "Plate 2, rev 3\n\nY (mm),Note,X (mm)\nmm,,mm\n2,\"a, b\",1.5\n,,\n\"1,234.25\",,−3\n6,\"two\nlines\",5,\n",
        "sep=;\nid;posX;pos_y;weight\n1;1,5;2;9\n2;-3;1.234,25;9\n3;5;6;9\n",
        "1\t1.5\t2\n2\t-3\t1234.25\n3\t5\t6\n",
        "New York 1.5 2\nRio -3 1234.25\nLa Paz 5 6\n",
        ",a,b\n0,1.5,2\n1,-3,1234.25\n2,5,6\n",
        "#,x,y\n7,1.5,2\n9,-3,1234.25\n#,x,y\n8,5,6\n",
        "name|x|y\n#1|1.5|2\n#2|-3|1 234.25\n#3|5|6\n",
    ];
    for text in texts {
        assert_eq!(read(text).problem(), &tidy, "{text}");
    }
    let text = "name;x;y\r\nÄ;1,5;2\r\nB;-3;1234,25\r\nC;5;6\r\n";
    let utf16 = |mark: &str, bytes: fn(u16) -> [u8; 2]| {
        format!("{mark}{text}").encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
    };
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    gzip.write_all(text.as_bytes()).unwrap();
    let legacy = text.chars().map(|c| c as u8).collect();
    for bytes in [
        format!("\u{feff}{text}").into(),
        utf16("\u{feff}", u16::to_be_bytes),
        utf16("", u16::to_le_bytes),
        legacy,
        gzip.finish().unwrap(),
    ] {
        let input = read(bytes);
        assert_eq!((input.problem(), input.label(0)), (&tidy, Some("Ä")));
    }
}

#[test]
fn names_choose_the_axes_and_the_metric() {
    let globe = Problem::from_points([[10.0, 120.0], [11.0, 21.0]], Metric::Haversine).unwrap();
    for text in ["LNG,Latitude,alt\n120,10,5\n21,11,6", "stop_id,stop_lat,stop_lon\n1,10,120\n2,11,21"] {
        assert_eq!(read(text).problem(), &globe);
    }
    for (reader, text) in
        [(Reader::new(), "x,y\n120,10\n21,11"), (Reader::new().columns(["b", "1"]), "a,b,c\n120,10,0\n21,11,0")]
    {
        assert_eq!(reader.metric(Metric::Haversine).read(text.as_bytes()).unwrap().problem(), &globe);
    }
    let space = Problem::from_points_3d([[4.0, 2.0, 3.0], [0.5, 5.0, 6.0]], Metric::Euclidean).unwrap();
    for text in ["z,y,x\n3,2,4\n6,5,0.5", "4 2 3\n0.5 5 6"] {
        assert_eq!(read(text).problem(), &space);
    }
}

#[test]
fn untidy_matrices_read_like_tidy_ones() {
    let tidy =
        Problem::from_matrix([[0.0, 7.0, 2.5, 3.0], [7.0, 0.0, 4.0, 5.0], [2.5, 4.0, 0.0, 6.0], [3.0, 5.0, 6.0, 0.0]])
            .unwrap();
    let texts = [
        "4\n0 7 2.5 3\n7 0 4 5\n2.5 4 0 6\n3 5 6 0",
        "Distances;;;;\n;A;B;C;D\nA;-;7;2,5;3\nB;7;-;4;5\nC;2,5;4;-;6\nD;3;5;6;-",
        "to,D,C,B,A\nA,3,2.5,7,0\nB,5,4,0,7\nC,6,0,4,2.5\nD,0,6,5,3",
        "A,B,C,D\n0,7,2.5,3\n7,0,4,5\n2.5,4,0,6\n3,5,6,0",
        "A,0,7,2.5,3\nB,7,0,4,5\nC,2.5,4,0,6\nD,3,5,6,0",
        ",0,1,2,3\n0,0,7,2.5,3\n1,7,0,4,5\n2,2.5,4,0,6\n3,3,5,6,0",
        "0,1,2,3\n0,7,2.5,3\n7,0,4,5\n2.5,4,0,6\n3,5,6,0",
        ",7,2.5,3\n7,,4,5\n2.5,4,,6\n3,5,6,",
        "0,7,2.5,3\n,0,4,5\n,,0,6\n,,,0",
        ",7,2.5,3\n,,4,5\n,,,6\n,,,",
        "0,,,\n7,0,,\n2.5,4,0,\n3,5,6,0",
        "0\n7 0\n2.5 4 0\n3 5 6 0",
        "7\n2.5 4\n3 5 6",
        "7 2.5 3\n4 5\n6",
        ",A,B,C,D\nA,,,,\nB,7,,,\nC,2.5,4,,\nD,3,5,6,",
        ",A,B,C,D\nA,,7,2.5,3\nB,,,4,5\nC,,,,6\nD,,,,",
        ",w,x,y,z\nw,0,7,2.5,3\nx,7,0,4,5\ny,2.5,4,0,6\nz,3,5,6,0",
    ];
    for text in texts {
        assert_eq!(read(text).problem(), &tidy, "{text}");
    }
    let one_way = Problem::from_matrix([[0.0, 1.0, NO], [NO, 0.0, -2.0], [3.0, 4.0, 0.0]]).unwrap();
    assert_eq!(read("0,1,\ninf,0,-2\n3,4,0").problem(), &one_way);
}

#[test]
fn an_ambiguous_table_names_the_flag_that_settles_it() {
    let new = Reader::new;
    let cases = [
        ("0,5\n5,0", "--format", new().format(Format::Points)),
        ("0,0,0\n1,0,0\n0,1,0", "--format", new().format(Format::Points)),
        ("0,1,2,3\n0,0,4,5\n0,0,0,6\n0,0,0,0", "--format triangle", new().format(Format::Triangle)),
        ("x\ty\n1,250\t3\n7\t2", "--decimal", new().decimal(Decimal::Comma)),
        ("x;y\n1.250;3\n7;2", "--decimal", new().decimal(Decimal::Point)),
        ("a,b,c\n5,2,3\n4,5,6", "--columns", new().columns(["a", "c"])),
        ("10,2.5,3\n40,5,6", "--columns", new().columns(["2", "3"])),
        ("x,y,lat,lon\n1,2,3,4", "--columns", new().columns(["lat", "lon"])),
        ("x,x,y\n1,2,3", "--columns", new().columns(["2", "y"])),
        (",1,2,3\n1,,5,6\n2,5,,7\n3,6,7,", "--header", new().header(true)),
    ];
    for (text, flag, settled) in cases {
        let error = new().read(text.as_bytes()).unwrap_err().to_string();
        assert!(error.contains(flag), "{error} for {text}");
        assert!(settled.read(text.as_bytes()).is_ok(), "{text}");
    }
}

#[test]
fn no_faulty_row_is_skipped() {
    let cases = [
        ("x,y\n1,2\n3,\n5,6", 3),
        ("x,y\n\n\nn/a,n/a\n5,6", 4),
        ("1,oops\n3,4\n5,6\n7,8", 1),
        ("x,y\n45,24,55,98\n1,5,2,5", 2),
        ("x;y\n1,5;2\n3.5;4", 3),
        ("x,y,name\n1,2,\"a\n3,4,b\n5,6,c", 2),
        ("name,x,y\na,1,2\n#Depot,3,4\nb,5,6", 3),
        ("0,1,1,1,1\n1,0,1,1,1\n1,1,0,1\n1,1,1,0,1\n1,1,1,1,0", 3),
        ("0,1,1,1,1\n1,0,1,1,1\n1,1,0,1,1\n1,1,?,0,1\n1,1,1,1,0", 4),
        ("x,y\n1,2\n#DIV/0!,4\n5,6", 3),
        ("id,x,y\n1,1,2\n2,3,4\nTotal,4,6", 4),
        ("id,x\n1,5\n2,7\n3,1", 1),
        ("x\n1\n5\n2\n7\n3", 6),
        ("0,1,?,1,1\n1,0,1,1,1\n1,1,0,1,1\n1,1,1,0,1\n1,1,1,1,0", 1),
        ("x,y\n", 1),
        ("", 1),
    ];
    for (text, at) in cases {
        let result = Reader::new().read(text.as_bytes());
        assert!(matches!(result, Err(Error::Parse { line, .. }) if line == at), "{result:?} for {text}");
    }
}

#[test]
fn a_gzip_bomb_is_refused() {
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::best());
    gzip.write_all(&vec![b' '; 4 << 20]).unwrap();
    assert!(matches!(Reader::new().read(&gzip.finish().unwrap().repeat(100)[..]), Err(Error::TooLarge(_))));
}

#[test]
fn labels_stay_text() {
    let input = read("name,x,y\n=1+1,0,0\n\"<b>&\"\"\",-3,0\n-cmd,0,4\n");
    let csv = written(&input, Output::Csv);
    assert_eq!(csv, "name,x,y\n'=1+1,0,0\n\"<b>&\"\"\",-3,0\n'-cmd,0,4\n");
    assert_eq!(input.read_tour(csv.as_bytes()).unwrap(), [0, 1, 2]);
    let json: serde_json::Value = serde_json::from_str(&written(&input, Output::Json)).unwrap();
    assert_eq!(json["labels"][1], "<b>&\"");
    assert!(written(&input, Output::Svg).contains(">&lt;b&gt;&amp;&quot;</text>"));
}

#[test]
fn geojson_puts_longitude_first_and_cuts_at_the_date_line() {
    let input = read("name,lat,lon\nA,10,179\nB,20,-179\n").map_problem(|problem| problem.end_at(1)).unwrap();
    let json: serde_json::Value = serde_json::from_str(&written(&input, Output::GeoJson)).unwrap();
    let lines = serde_json::json!([[[179.0, 10.0], [180.0, 15.0]], [[-180.0, 15.0], [-179.0, 20.0]]]);
    assert_eq!(json["features"][0]["geometry"]["coordinates"], lines);
    assert_eq!(json["features"][2]["properties"], serde_json::json!({"order": 2, "city": 2, "label": "B"}));
}

#[test]
fn no_part_of_a_label_is_a_formula_under_any_delimiter() {
    for delimiter in [",", ";"] {
        let labels = ["x;=1+1", "x,=1+1", "x\t@SUM(1)", "x\n+cmd", "x; \"\"=1+1", "47.9, -8.3"];
        let rows = labels.iter().zip(1..).map(|(label, x)| format!("\"{label}\"{delimiter}{x}{delimiter}-2\n"));
        let input = read(["name", "x", "y\n"].join(delimiter) + &rows.collect::<String>());
        let csv = written(&input, Output::Csv);
        let other = if delimiter == "," { ';' } else { ',' };
        let is_formula = |cell: &str| cell.trim_start_matches([' ', '"']).starts_with(['=', '+', '@']);
        assert!(!csv.split([other, '\t', '\n']).any(is_formula) && csv.contains("47.9, -8.3"), "{csv}");
        assert_eq!(input.read_tour(csv.as_bytes()).unwrap().len(), labels.len());
    }
}
