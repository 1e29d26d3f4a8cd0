//! Data compared as data: the manual's recipes, and patches that another program applies.

use serde_json::{Value, json};
use similar_asserts::assert_eq;

use crate::common::Scratch;

/// OLD, after the json-patch crate has applied our patch to it.
fn patched(old: &Value, new: &Value, options: &str) -> Value {
    let scratch = Scratch::new("", "");
    scratch.write("a", old.to_string());
    scratch.write("b", format!("{new:#}"));
    let patch = scratch.expect(&format!("bitdiff --json-patch {options} a b"), 1);
    let patch: json_patch::Patch = serde_json::from_str(&patch).unwrap();
    let mut result = old.clone();
    json_patch::patch(&mut result, &patch).unwrap();
    result
}

#[test]
fn a_json_patch_makes_the_changes_that_count() {
    let old = json!({"a/~b": [{"id": 1, "v": [1, 2, 3]}, {"id": 2, "v": 0}, {"id": 3, "v": "x"}], "at": 1, "": null});
    let new = json!({"a/~b": [{"id": 4}, {"id": 3, "v": "y"}, {"id": 1, "v": [0, 1, 3]}], "at": 2, "n": {}});
    assert_eq!(patched(&old, &new, ""), new);
    assert_eq!(patched(&old, &json!(7), ""), json!(7));

    let mut expected = new.clone();
    expected["at"] = json!(1);
    assert_eq!(patched(&old, &new, "--ignore-field at"), expected);
    expected["a/~b"] = json!([{"id": 1, "v": [0, 1, 3]}, {"id": 3, "v": "y"}, {"id": 4}]);
    assert_eq!(patched(&old, &new, "--ignore-field at --key id"), expected);
    assert_eq!(
        patched(&json!([5, 1, 2, 2]), &json!([2, 7, 8, 1]), "--ignore-order"),
        json!([7, 1, 2, 8])
    );
    assert_eq!(
        patched(&json!([5, 1, 2, 3]), &json!([6, 2, 4]), "--ignore-field /0"),
        json!([5, 2, 4])
    );
}

#[test]
fn changes_follow_the_schema() {
    let mut compiler = boon::Compiler::new();
    let mut schemas = boon::Schemas::new();
    let schema: Value = serde_json::from_str(include_str!("../../docs/schema.json")).unwrap();
    compiler.add_resource("urn:bitdiff", schema).unwrap();
    let schema = compiler.compile("urn:bitdiff", &mut schemas).unwrap();
    let scratch = Scratch::new("", "");
    scratch.write("a", b"id,v,\xff\n1,2,3\n2,\xfe,4\n");
    scratch.write("b", "v,id\n3,1\n5,7\n");
    for options in [
        "--structure csv --key id",
        "--structure csv --max-hunks 1",
        "--ignore-order",
    ] {
        let mut object: Value = serde_json::from_str(
            &scratch.expect(&format!("bitdiff --json {options} a b 2>notes"), 1),
        )
        .unwrap();
        schemas.validate(&object, schema).unwrap();
        object["changes"] = json!([{"op": "add", "path": "/0"}]);
        assert!(schemas.validate(&object, schema).is_err());
    }
}
