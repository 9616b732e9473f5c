//! Every entry of `tests/cases/cases.json`, through the command.

use std::path::Path;

use serde_json::Value;

use crate::{failure, json, toursift};

#[test]
fn every_case_gives_its_answer() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases");
    let cases: Vec<Value> = serde_json::from_slice(&std::fs::read(folder.join("cases.json")).unwrap()).unwrap();
    assert!(cases.len() >= 26);
    for case in cases {
        let mut command = toursift();
        command.current_dir(&folder).args(["solve", case["file"].as_str().unwrap()]);
        command.args(case["args"].as_array().unwrap().iter().map(|arg| arg.as_str().unwrap()));
        if let Some(text) = case["error"].as_str() {
            let said = failure(&mut command, 1);
            assert!(said.lines().last().unwrap().contains(text), "{case}: {said}");
            continue;
        }
        let result = json(&mut command);
        let (length, expected) = (result["length"].as_f64().unwrap(), case["length"].as_f64().unwrap());
        assert!((length - expected).abs() <= 1e-13 * expected.abs(), "{case}: {length}");
        let tour = result["tour"].as_array().unwrap();
        assert!(case["first"].is_null() || case["first"] == tour[0], "{case}");
        assert!(case["last"].is_null() || case["last"] == tour[tour.len() - 1], "{case}");
    }
}
