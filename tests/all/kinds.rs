//! Each kind of file, in the forms that people and programs write it.

use std::io::Write;

use toursift::format::{Format, Output, Reader};
use toursift::{Error, Metric, Problem, Solver, StoppedBy};

use crate::read;

const NO: f64 = f64::INFINITY;

fn assert_all(tidy: &Problem, texts: &[&str]) {
    for text in texts {
        let input = read(text);
        assert_eq!((input.problem(), input.notes()), (tidy, &[][..]), "{text}");
    }
}

#[test]
fn points_in_any_form() {
    let tidy = Problem::from_points([[1.5, 2.0], [-3.0, 40.0], [5.0, 6.0]], Metric::Euclidean).unwrap();
    assert_all(
        &tidy,
        &[
            "Gate 7, 1.5, 2\nGate 19, -3, 40\nGate 4, 5, 6",
            "Gate 7;1,5;2\nGate 19;-3;40\nGate 4;5;6",
            "3 2\n1 1.5 2\n2 -3 40\n3 5 6\neof",
            ",0,1\n0,1.5,2\n1,-3,40\n2,5,6",
            "x y\na 1.5 2\nb -3 40\nc 5 6",
            "\"V1\" \"V2\"\n\"7\" 1.5 2\n\"9\" -3 40\n\"4\" 5 6",
            "x,y\n1.5 mm,2 MM\n-3 mm,40 mm\n5 mm,6 mm",
            "```csv\nx,y\n１．５,２\n－３,４０\n5,6\n```",
            "x，y\n1.5，2\n-3，40\n5，6",
            "| name | x | y |\n|:--|--:|---|\n| a | 1.5 | 2 |\n| b | -3 | 40 |\n| c | 5 | 6 |",
            "points = [(1.5, 2), (-3, 40),\n  (5, 6)]",
            "array([[ 1.5,  2. ],\n [-3. , 40. ],\n [ 5. ,  6. ]])",
            "[[ 1.5  2. ]\n [-3.  40. ]\n [ 5.   6. ]]",
            "A: (1.5, 2)\nB: (-3, 40)\nC: (5, 6)",
            "[('a', 1.5, 2), ('b', -3, 40), ('c', 5, 6)]",
            "id,place,load\n1,\"(1.5, 2)\",7\n2,\"(-3, 40)\",9\n3,\"(5, 6)\",4",
            r#"{"name": "t", "data": {"cities": [[1.5, 2], [-3, 40], [5, 6]]}}"#,
            r#"[{"y": 2, "x": 1.5}, {"x": -3, "y": 40, "more": true}, {"x": "5", "y": 6}]"#,
            r#"{"a": [1.5, 2], "b": [-3, 40], "c": [5, 6]}"#,
            r#"{"x": [1.5, -3, 5], "y": [2, 40, 6]}"#,
            "{\"x\": 1.5, \"y\": 2}\n{\"x\": -3, \"y\": 40}\n{\"x\": 5, \"y\": 6}",
        ],
    );
}

#[test]
fn places_in_any_form() {
    let tidy = Problem::from_points([[-33.5, 151.25], [40.75, -74.0]], Metric::Haversine).unwrap();
    let texts = [
        "A & B,33.50 S,151.25 E\nC,40.75 N,74.00 W",
        "name;lon;lat\nA & B;151°15'E;33°30′0″S\nC;W 74°;40°45'",
        "name,LonLat\nA & B,151.25 -33.5\nC,-74.0 40.75",
        r#"[{"name": "A & B", "at": {"lat": -33.5, "lng": 151.25}}, {"name": "C", "at": {"lat": 40.75, "lng": -74}}]"#,
        r#"[{"type": "Feature", "properties": {"id": 1, "Name": "A & B"}, "geometry": {"type": "MultiPoint", "coordinates": [[151.25, -33.5, 9], [-74, 40.75]]}}]"#,
        "<gpx><rte><name>r</name><rtept lon='151.25' lat='-33.5'><name>A &amp; &#66;</name><link><name>x</name></link></rtept><rtept lat='40.75' lon='-74'/></rte></gpx>",
        "<k:kml><k:Placemark><k:Point><k:coordinates> 151.25, -33.5 </k:coordinates></k:Point><k:name><![CDATA[A & B]]></k:name></k:Placemark>\
         <k:Placemark><k:Point><k:coordinates>-74,40.75,0</k:coordinates></k:Point></k:Placemark></k:kml>",
    ];
    assert_all(&tidy, &texts);
    assert!(texts.iter().all(|text| read(text).label(0) == Some("A & B")));
    let (input, mut gpx) = (read(texts[0]), Vec::new());
    input.write(&Solver::new().solve(input.problem()).unwrap(), Output::Gpx, &mut gpx).unwrap();
    assert_eq!((read(&gpx).problem(), read(&gpx).label(0)), (&tidy, Some("A & B")));
}

#[test]
fn weights_in_any_form() {
    let tidy = Problem::from_matrix([[0.0, 1.0, NO], [4.0, 0.0, 2.5], [3.0, NO, 0.0]]).unwrap();
    let leg = |at: usize| {
        format!(
            r#"{{"to_index": {}, "from_index": {}, "time": {}, "distance": 1}}"#,
            at / 3,
            at % 3,
            ["0", "4", "3", "1", "0", "null", "null", "2.5", "0"][at]
        )
    };
    assert_all(
        &tidy,
        &[
            "FROM;TO;Cost\na;b;1\nb;a;4\nb;c;2,5\nc;a;3\nc;c;0\nc;b;",
            "Length (km),Origin ID,Destination ID\n1,7,9\n4,9,7\n2.5,9,2\n3,2,7",
            "city1 city2 km\na b 1\nb a 4\nb c 2.5\nc a 3",
            ",from,to,cost\n0,a,b,1\n1,b,a,4\n2,b,c,2.5\n3,c,a,3",
            "a b {'weight': 1}\nb a {'name': 'x, y', 'weight': 4}\nb c {'weight': np.float64(2.5)}\nc a {'weight': 3}",
            r#"{"a": [["b", 1]], "b": [["c", 2.5], ["a", 4]], "c": [["a", 3]]}"#,
            r#"{"a": [{"to": "b", "km": 1}], "b": [{"to": "c", "km": 2.5}, {"km": 4, "to": "a"}], "c": [{"to": "a", "km": 3}]}"#,
            r#"{"a": {"b": {"weight": 1}}, "b": {"c": {"weight": 2.5}, "a": {"weight": 4}}, "c": {"a": {"weight": 3}}}"#,
            r#"[{"id": 7, "out": [{"id": 9, "w": 1}]}, {"id": 9, "out": [{"id": 7, "w": 4}, {"id": 2, "w": 2.5}]}, {"id": 2, "out": [{"id": 7, "w": 3}]}]"#,
            r#"{"edges": [{"source": 0, "target": 1, "weight": 1}, {"source": 1, "target": 0, "weight": 4}, {"source": 1, "target": 2, "weight": 2.5}, {"source": 2, "target": 0, "weight": 3}]}"#,
            r#"{"a": {"b": 1}, "b": {"c": 2.5, "a": 4}, "c": {"a": 3}}"#,
            r#"{"cost": [[0, 1, Infinity], [4, 0, 2.5], [3, null, 0]]}"#,
            r#"{"distances": [[0, 9, 9], [9, 0, 9], [9, 9, 0]], "durations": [[0, 1, null], [4, 0, 2.5], [3, null, 0]]}"#,
            r#"{"sources_to_targets": {"durations": [[0, 1, null], [4, 0, 2.5], [3, null, 0]]}}"#,
            &format!(r#"{{"sources_to_targets": [[{}]]}}"#, (0..9).map(leg).collect::<Vec<_>>().join(",")),
        ],
    );
    let both = r#"{"distances": [[0, 9], [9, 0]], "durations": [[0, 1], [1, 0]]}"#;
    assert_eq!(Reader::new().columns(["distances"]).read(both.as_bytes()).unwrap().problem().distance(0, 1), Some(9.0));
}

#[test]
fn a_wide_table_reads_as_its_cells_say() {
    let n = 420;
    for (form, (delimiter, line_end)) in
        [(",", "\n"), (";", "\r\n"), ("  ", "\n"), ("\t", "\n"), (", ", "\n")].into_iter().enumerate()
    {
        let (labelled, lower) = (form % 2 == 1, form == 3 || form == 4);
        let weight = |a: usize, b: usize| match (a * b + if lower { 0 } else { a }) % 5003 {
            0 if form == 0 && a * b > 0 => NO,
            rest => (rest * 1999 + 1) as f64 + if form == 4 { 0.5 } else { 0.0 },
        };
        let label = |city: usize| ["North ", "East "][city % 2].to_owned() + &city.to_string();
        let order: Vec<usize> = (0..n).map(|column| if form == 1 { column * 11 % n } else { column }).collect();
        let cell = |a: usize, b: usize| if a == b { "0".into() } else { weight(a, b).to_string().replace("inf", "") };
        let header = labelled
            .then(|| [String::new()].into_iter().chain(order.iter().map(|&city| label(city))).collect::<Vec<_>>());
        let row = |a: usize| {
            labelled
                .then(|| label(a))
                .into_iter()
                .chain(order[..if lower { a + 1 } else { n }].iter().map(|&b| cell(a, b)))
                .collect()
        };
        let text =
            header.into_iter().chain((0..n).map(row)).map(|cells| cells.join(delimiter) + line_end).collect::<String>();
        let input = Reader::new().threads(form).read(text.as_bytes()).unwrap_or_else(|error| panic!("{form}: {error}"));
        let tidy = Problem::from_matrix((0..n).map(|a| (0..n).map(|b| weight(a, b)).collect::<Vec<_>>())).unwrap();
        assert!(*input.problem() == tidy && input.label(7).is_some() == labelled, "{form}");
        let at = text.match_indices('\n').nth(400).unwrap().0 - 4;
        let error = Reader::new().read(format!("{}x{}", &text[..at], &text[at..]).as_bytes()).unwrap_err();
        assert!(matches!(error, Error::Parse { line: 401, .. }), "{form}: {error}");
    }
}

#[test]
fn doubts_and_what_is_left_out_are_noted() {
    let cases: [(&[u8], &str); 9] = [
        (b"0,1\n5,7\n9,2", "--header yes"),
        (b"3 0\n5.5 7.5\n9.5 2.5\n4.5 4.5", "number of rows"),
        (b"1 2 5\n1 3 7\n2 3 4\n2 4 9\n3 5 1\n4 5 8\n1 5 6", "--format edges"),
        (b"from,to,cost\na,b,5\na,b,7\nb,c,1\nc,a,2", "least"),
        (b"from,to,cost\na,b,5\nb,c,1\nc,A,2", "two cities"),
        (br#"{"depot": {"x": 0, "y": 0}, "stops": [[1, 2], [3, 4], [5, 6]]}"#, "depot"),
        (b"<gpx><wpt lat='1' lon='2'/><trk><trkseg><trkpt lat='1' lon='2'/></trkseg></trk></gpx>", "1 track points"),
        (b"0 0 0 1 2\n0 0 3 0 4\n0 3 0 5 0\n1 0 5 0 0\n2 4 0 0 0", "no edge"),
        (b"\xef\xbb\xbfK\xc3\xb6ln,1,2\nB\xffnn,3,4", "line 2"),
    ];
    for (text, word) in cases {
        assert!(read(text).notes().concat().contains(word), "{:?} lacks {word}", read(text).notes());
    }
    assert_eq!(read(cases[8].0).label(0), Some("Köln"));
}

#[test]
fn a_refusal_names_the_kind_or_the_cause() {
    let tall = "1,2,3,4,5\n".repeat(2500);
    let cases = [
        ("%PDF-1.4", "PDF"),
        ("PK\x03\x04rest", "zip"),
        ("<?xml version='1.0'?><svg><path d='M0 0'/></svg>", "SVG"),
        ("G21\nG0 X1 Y2\nG1 X3 Y4 F100", "G-code"),
        ("X0100Y0200\nX0300Y0400", "Excellon"),
        ("<gpx><wpt lat='1' lon='2'>", "ends before"),
        ("x,y\n1mm,2mm\n3in,4in", "one unit"),
        ("from,to,km,minutes\na,b,1,2", "--columns"),
        (",b,a,c,D2\na,1,0,2,3\nb,0,1,4,5\nc,4,2,0,6\nd,5,3,6,0", "\"D2\""),
        (r#"{"points": [[1, 2], [3, 4], [5, 7]], "matrix": [[0, 1], [1, 0]]}"#, "--columns points"),
        (r#"[{"x": 1, "y": 2}, {"x": 3}]"#, "item 2"),
        (r#"{"durations": [[0, 1, 2], [1, 0, 3]]}"#, "2 rows"),
        ("[[1, 2], [3, 4], [5,", "not JSON"),
        ("// stops\n[[1, 2], [3, 4], [5, 7]]", "JSON with comments"),
        (r#"{ /* stops */ "points": [[1, 2], [3, 4], [5, 7]]}"#, "JSON with comments"),
        ("[[1. 2.]\n [3. 4.]\n ...\n [5. 6.]]", "list 3"),
        (&tall, "2500 rows"),
    ];
    for (text, word) in cases {
        let error = Reader::new().read(text.as_bytes()).map(drop).expect_err(text).to_string();
        assert!(error.contains(word), "{error} for {text}");
    }
    let strokes = Reader::new().format(Format::Strokes).read("0,0,4,0\n0,3,4,3".as_bytes()).unwrap();
    assert_eq!(strokes.problem().length(&[0, 1]).unwrap(), 6.0);
}

#[test]
fn labels_survive_their_encoding_their_quotes_and_padding() {
    for (encoding, labels) in [
        (encoding_rs::WINDOWS_1252, ["Ålesund", "São Paulo", "Müller"]),
        (encoding_rs::WINDOWS_1251, ["Москва", "Новосибирск", "Казань"]),
        (encoding_rs::WINDOWS_1250, ["Łódź", "Wrocław", "Częstochowa"]),
        (encoding_rs::GBK, ["北京仓库", "上海中心", "广州工厂"]),
        (encoding_rs::UTF_8, [" in quotes ", "%5", "b"]),
    ] {
        let text: String = labels.iter().zip(1..).map(|(label, x)| format!("\"{label}\" ,{x},7\n")).collect();
        let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
        gzip.write_all(&encoding.encode(&text).0).unwrap();
        let (input, mut csv) = (read([gzip.finish().unwrap(), vec![0; 512]].concat()), Vec::new());
        input.write(&Solver::new().solve(input.problem()).unwrap(), Output::Csv, &mut csv).unwrap();
        assert_eq!([0, 1, 2].map(|city| input.label(city).unwrap()), labels);
        assert_eq!(read(csv).label(0), Some(labels[0]));
    }
}

#[test]
fn equal_rows_are_told_apart_by_their_constraints() {
    let input = read("x,y\n0,0\n0,0\n5,0\n0,0\n9,9\n5,0\n2,7");
    let input = input
        .map_problem(|problem| problem.fix_edges([(3, 4), (0, 5)])?.forbid_edges([(1, 3), (2, 5)])?.end_at(1))
        .unwrap();
    let (solution, mut csv) = (Solver::new().solve(input.problem()).unwrap(), Vec::new());
    input.write(&solution, Output::Csv, &mut csv).unwrap();
    assert_eq!(input.measure(&csv[..]).unwrap(), solution.length());
}

#[test]
fn merged_copies_under_rounding_are_not_called_optimal() {
    let input = read(include_str!("../files/repeated-points.tsp"));
    assert_eq!(Solver::new().solve(input.problem()).unwrap().stopped_by(), StoppedBy::Converged);
}

#[test]
fn geojson_holds_only_longitudes_within_180() {
    let (input, mut text) =
        (read("DIMENSION: 2\nEDGE_WEIGHT_TYPE: GEO\nNODE_COORD_SECTION\n1 10 700\n2 20 5"), Vec::new());
    input.write(&Solver::new().solve(input.problem()).unwrap(), Output::GeoJson, &mut text).unwrap();
    assert!(String::from_utf8(text).unwrap().contains(r#""coordinates":[-20,10]"#));
}

#[test]
fn a_workbook_gives_its_first_sheet_with_data_or_the_chosen_one() {
    for book in [&include_bytes!("../files/two-sheets.xlsx")[..], include_bytes!("../files/two-sheets.ods")] {
        assert_eq!(read(book).problem().distance(0, 1), Some(2.5));
        assert!(read(book).notes()[0].contains("--sheet") && read(book).label(1) == Some("Quay"));
        let costs = Reader::new().sheet("costs").read(book).unwrap();
        assert_eq!(*costs.problem(), Problem::from_matrix([[0.0, 1.0, NO], [4.0, 0.0, 2.5], [3.0, 6.0, 0.0]]).unwrap());
        assert!(Reader::new().sheet("4").read(book).unwrap_err().to_string().contains("\"Costs\""));
    }
}
