//! Every entry of the `cases.json` in `tests/cases` and `tests/files`, through the command.

use std::path::Path;

use serde_json::Value;

use crate::{failure, json, toursift};

#[test]
fn every_case_gives_its_answer() {
    for (folder, count) in [("tests/cases", 26), ("tests/files", 48)] {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join(folder);
        let cases: Vec<Value> = serde_json::from_slice(&std::fs::read(folder.join("cases.json")).unwrap()).unwrap();
        assert!(cases.len() >= count);
        cases.iter().for_each(|case| check(&folder, case));
    }
}

fn check(folder: &Path, case: &Value) {
    let mut command = toursift();
    command.current_dir(folder).args(case["of"].as_str().map_or(vec!["solve"], |input| vec!["eval", input]));
    command
        .arg(case["file"].as_str().unwrap())
        .args(case["args"].as_array().unwrap().iter().map(|arg| arg.as_str().unwrap()));
    if let Some(text) =
        case["error"].as_str().or(case["or_error"].as_str().filter(|_| !command.output().unwrap().status.success()))
    {
        let said = failure(&mut command, 1);
        return assert!(said.lines().last().unwrap().contains(text), "{case}: {said}");
    }
    let result = json(&mut command);
    if let Some(text) = case["warns"].as_str() {
        return assert!(result["notes"].to_string().contains(text), "{case}: {result}");
    }
    let (length, expected) = (result["length"].as_f64().unwrap(), case["length"].as_f64().unwrap());
    assert!((length - expected).abs() <= 1e-13 * expected.abs(), "{case}: {length}");
    if folder.ends_with("files") {
        assert!(result["cities"] == case["cities"].as_u64().unwrap_or(7), "{case}: {result}");
        assert!(
            result["notes"] == Value::Array(Vec::new())
                || ["shift-jis.csv", "repeated-points.tsp"].iter().any(|file| case["file"] == *file),
            "{case}: {result}"
        );
    }
    let tour = result["tour"].as_array().map_or(&[][..], Vec::as_slice);
    assert!(case["first"].is_null() || Some(&case["first"]) == tour.first(), "{case}");
    assert!(case["last"].is_null() || Some(&case["last"]) == tour.last(), "{case}");
}
