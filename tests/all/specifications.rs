//! JSON, GeoJSON, KML and GPX, as their specifications and their writers have them.

use std::io::{Cursor, Write};

use toursift::format::{Decimal, Reader};
use toursift::{Metric, Problem};

use crate::{matrix, read, refusal};

const PLACES: [[f64; 2]; 3] = [[49.0, 8.5], [49.25, 8.0], [48.5, 9.0]];
const RING: &str = "[[8.5, 49], [8, 49.25], [9, 48.5], [8.5, 49]]";

#[test]
fn only_the_members_and_elements_that_count_are_places() {
    let point = |at: &str| {
        format!(r#"{{"type": "Feature", "coordinates": [1, 1], "geometry": {{"type": "Point", "coordinates": {at}}}}}"#)
    };
    let features = ["[8.5, 49]", "[8, 49.25]", "[9, 48.5, 120]"].map(point).join(",");
    let collection = format!(r#"{{"type": "FeatureCollection", "coordinates": [0, 0], "features": [{features}]}}"#);
    let kml = |inner: &str| {
        format!("<!-- <svg> --><kml xmlns='http://www.opengis.net/kml/2.2' xmlns:o='urn:other'>{inner}</kml>")
    };
    let ring = "<LinearRing><coordinates>8.5,49 8,49.25 9,48.5 8.5,49</coordinates></LinearRing>";
    let stops = |tag: &str| {
        PLACES.map(|[lat, lon]| {
            format!("<{tag} lat='{lat}' lon='{lon}'><extensions><wpt lat='1' lon='1'/></extensions></{tag}>")
        })
    };
    let mut kmz = zip::ZipWriter::new(Cursor::new(Vec::new()));
    kmz.start_file("doc.kml", zip::write::SimpleFileOptions::default()).unwrap();
    kmz.write_all(kml(&format!("<Placemark>{ring}</Placemark>")).as_bytes()).unwrap();
    let texts = [
        format!("// Made by a web map.\nconst huts = {collection};"),
        format!("show({collection})"),
        format!(r#"{{"ok": true, "data": {collection}}}"#),
        collection.replacen(
            '{',
            r#"{"crs": {"type": "name", "properties": {"name": "urn:ogc:def:crs:OGC:1.3:CRS84"}},"#,
            1,
        ),
        format!(r#"{{"type": "MultiPolygon", "coordinates": [[{RING}], []]}}"#),
        format!(
            "[{}]",
            PLACES
                .map(|[lat, lon]| format!(r#"{{"at": {{"type": "Point", "coordinates": [{lon}, {lat}]}}}}"#))
                .join(",")
        ),
        format!(r#"{{"columns": ["lon", "lat"], "index": [0, 1, 2], "data": {}]}}"#, &RING[..RING.len() - 12])
            .replace(r#""index": [0, 1, 2],"#, ""),
        kml(&format!(
            "<PhotoOverlay><Point><coordinates>1,1</coordinates></Point></PhotoOverlay><Placemark>{ring}<o:Point><coordinates>2,2</coordinates></o:Point></Placemark>"
        )),
        format!("<gpx xmlns:o='urn:other'>{}<o:wpt lat='1' lon='1'/></gpx>", stops("wpt").concat()),
        format!("<gpx><rte>{}{}</rte></gpx>", stops("rtept").concat(), stops("rtept")[0]),
    ];
    for bytes in texts.map(String::into_bytes).into_iter().chain([kmz.finish().unwrap().into_inner()]) {
        let (input, tidy) = (read(&bytes), Problem::from_points(PLACES, Metric::Haversine).unwrap());
        assert_eq!((input.problem(), input.notes()), (&tidy, &[][..]), "{}", String::from_utf8_lossy(&bytes));
    }
    assert_eq!(
        read(
            format!(r#"{{"type": "Polygon", "coordinates": [{RING}, {RING}]}}"#)
                .replacen("49", "47", 1)
                .replacen(", 49]]", ", 47]]", 1)
        )
        .problem()
        .cities(),
        6
    );
    assert_eq!(
        read(kml(&format!("<Placemark>{ring}{}</Placemark>", ring.replace("8.5", "7.5")))).problem().cities(),
        6
    );
    assert!(refusal(r#"{"type": "Point", "coordinates": ["8", "49"]}"#).contains("in numbers"));
}

#[test]
fn a_projected_crs_is_the_plane() {
    let input = read(
        r#"{"type": "MultiPoint", "coordinates": [[0, 0], [30, 40]], "crs": {"type": "name", "properties": {"name": "EPSG:25832"}}}"#,
    );
    assert!(input.problem().distance(0, 1) == Some(50.0) && input.notes()[0].contains("25832"));
}

#[test]
fn numbers_keep_their_digits_and_their_type() {
    for id in ["617700169958293507", "-617700169958293507", "340282366920938463463374607431768211401"] {
        assert_eq!(
            read(format!(r#"[{{"id": {id}, "x": 0, "y": 0}}, {{"id": 2, "x": 3, "y": 4}}]"#)).label(0),
            Some(id)
        );
    }
    let edges = read(
        r#"[{"from": 9007199254740993, "to": 9007199254740992, "km": 2}, {"from": 9007199254740992, "to": 1, "km": 3}]"#,
    );
    assert_eq!(edges.problem().cities(), 3);
    assert_eq!(
        read(r#"{"durations": [[0, 9007199254740993], [9223372036854775807, 0]]}"#).problem().distance(1, 0),
        Some(2f64.powi(63))
    );
    let mixed = Reader::new()
        .decimal(Decimal::Comma)
        .read(r#"[{"x": "1,5", "y": 0}, {"x": 1.125, "y": 0}]"#.as_bytes())
        .unwrap();
    assert_eq!(mixed.problem().distance(0, 1), Some(0.375));
}

#[test]
fn columns_follow_a_reply_s_destinations() {
    let (weight, order) = (|a: usize, b: usize| ((a + 1) * a.abs_diff(b) + 9 * usize::from(a != b)) as f64, [2, 0, 1]);
    let rows = |cell: &dyn Fn(f64) -> String| {
        [0, 1, 2].map(|from| format!("[{}]", order.map(|to| cell(weight(from, to))).join(",")))
    };
    // The places are within the distance that snapping may move one.
    let places = |order: [usize; 3]| order.map(|city| format!(r#"{{"location": [8.40{city}, 49]}}"#)).join(",");
    let osrm = |destinations: &str| {
        format!(
            r#"{{"durations": [{}], "sources": [{}], "destinations": [{destinations}]}}"#,
            rows(&|own| own.to_string()).join(","),
            places([0, 1, 2])
        )
    };
    let elements = rows(&|own| format!(r#"{{"status": "OK", "duration": {{"text": "1 min", "value": {own}}}}}"#))
        .map(|row| format!(r#"{{"elements": {row}}}"#));
    let google = format!(
        r#"{{"origin_addresses": ["a", "b", "c"], "destination_addresses": ["c", "a", "b"], "rows": [{}]}}"#,
        elements.join(",")
    );
    for text in [osrm(&places(order)), google.clone()] {
        assert_eq!((read(&text).problem(), read(&text).notes()), (&matrix(3, weight), &[][..]), "{text}");
    }
    assert_eq!(
        read(google.replacen(r#""OK", "duration""#, r#""ZERO_RESULTS", "none""#, 1)).problem().distance(0, 2),
        None
    );
    for text in [osrm(&places(order).replace("8.402", "9.402")), google.replacen("\"c\"", "\"d\"", 1)] {
        assert!(refusal(text).contains("not its destinations"));
    }
    assert!(refusal(r#"{"code": "NoTable", "message": "no route"}"#).contains("service's error"));
}

#[test]
fn the_surest_list_is_the_problem_and_names_beside_it_are_labels() {
    let square = "[[0, 5, 7], [5, 0, 9], [7, 9, 0]]";
    let request = read(format!(
        r#"{{"vehicles": [{{"id": 1, "start": [8, 49]}}], "matrices": {{"distances": {square}, "durations": [[0, 1, 2], [1, 0, 4], [2, 4, 0]]}}}}"#
    ));
    assert!(
        request.problem().length(&[0, 1, 2]).unwrap() == 7.0
            && request.notes()[0].contains("\"vehicles\", \"distances\"")
    );
    for beside in [r#""cities": ["A", "B", "C"]"#, r#""locations": [{"name": "A"}, {"name": "B"}, {"name": "C"}]"#] {
        for problem in [format!(r#""matrix": {square}"#), r#""points": [[1, 2], [3, 4], [5, 7]]"#.into()] {
            let input = read(format!("{{{beside}, {problem}}}"));
            assert_eq!((input.label(2), input.notes()), (Some("C"), &[][..]), "{problem}");
        }
    }
    let strokes =
        Problem::from_strokes([[[0.0, 0.0], [4.0, 0.0]], [[0.0, 3.0], [4.0, 3.0]]], Metric::Euclidean, false).unwrap();
    for text in [
        "[[[0, 0], [9, 9], [4, 0]], [[0, 3], [4, 3]]]",
        r#"{"paths": [{"id": 1, "points": [{"x": 0, "y": 0}, {"x": 4, "y": 0}]}, {"id": 2, "points": [{"x": 0, "y": 3}, {"x": 4, "y": 3}]}]}"#,
    ] {
        assert_eq!(read(text).problem(), &strokes, "{text}");
    }
}

#[test]
fn a_graph_s_direction_is_the_file_s() {
    let links = r#""links": [{"source": 0, "target": 1, "weight": 1}, {"source": 1, "target": 2, "weight": 2}, {"source": 2, "target": 0, "weight": 4}]"#;
    let back = |text: &str| read(text).problem().distance(1, 0);
    assert_eq!(["true", "false"].map(|flag| back(&format!(r#"{{"directed": {flag}, {links}}}"#))), [None, Some(1.0)]);
    let lists = r#"{"directed": false, "nodes": [{"id": "a"}, {"id": "b"}], "adjacency": [[{"weight": 3, "id": "b"}], [{"weight": 3, "id": "a"}]]}"#;
    assert_eq!(back(lists), Some(3.0));

    // The largest that there may be. As a square of cells it would take gigabytes.
    let n = 30_000;
    let entry = |city: usize| format!(r#""c{city}": {{"c{}": 2, "c{}": 3}}"#, (city + 1) % n, (city + n - 1) % n);
    let ring = read(format!("{{{}}}", (0..n).map(entry).collect::<Vec<_>>().join(",")));
    assert_eq!(
        (ring.problem().length(&Vec::from_iter(0..n)).unwrap(), ring.problem().distance(1, 0)),
        (60_000.0, Some(3.0))
    );
}
