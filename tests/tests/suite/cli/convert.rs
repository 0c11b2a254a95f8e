use super::{Desk, PUMP, STREAM, snapshot};
use itertools::Itertools;
use serde_json::{Value, json};

#[test]
fn json_is_lossless_and_content_decides_the_input() {
    let desk = Desk::new();
    desk.run(0, "hopump prove pump.hog few.hog");
    for (certificate, keys) in [
        ("pump.hopc", "grammar proof"),
        ("few.hopc", "grammar proof witness"),
    ] {
        desk.write("misnamed.json", desk.read(certificate));
        desk.run(0, "hopump convert misnamed.json -o out.json");
        let tables: Value = serde_json::from_slice(&desk.read("out.json")).unwrap();
        assert_eq!(tables.as_object().unwrap().keys().join(" "), keys);
        desk.write(
            "misnamed.hog",
            ["\u{feff}\n".as_bytes(), &desk.read("out.json")].concat(),
        );
        desk.run(0, "hopump convert misnamed.hog -o out.hopc");
        assert_eq!(desk.read("out.hopc"), desk.read(certificate));
    }
}

#[test]
fn a_wrong_proof_converts_and_is_then_rejected() {
    let desk = Desk::new();
    desk.run(0, "hopump prove pump.hog");
    desk.run(0, "hopump convert pump.hopc -o pump.json");
    for field in ["/proof/Infinite/pump/nonterminal", "/grammar/start"] {
        let mut tables: Value = serde_json::from_slice(&desk.read("pump.json")).unwrap();
        *tables.pointer_mut(field).unwrap() = json!(77);
        desk.write("wrong.json", tables.to_string());
        desk.run(0, "hopump convert wrong.json -o wrong.hopc");
        desk.run(0, "hopump convert wrong.hopc -o back.json");
        assert_eq!(
            serde_json::from_slice::<Value>(&desk.read("back.json")).unwrap(),
            tables
        );
        assert!(
            desk.run(1, "hopump-check wrong.hopc")
                .stderr
                .contains("found:    77")
        );
    }
    desk.fails(1, "hopump convert wrong.hopc -o wrong.hog", "found:    77");
}

#[test]
fn a_converted_grammar_keeps_its_digest_and_needs_no_flags() {
    let desk = Desk::new();
    desk.write("stream.hrs", STREAM);
    desk.write("loop.inf", "Grammar.\nS -> b (a S) e.\nEnd.\n");
    desk.write("claim.hog", format!("%expect infinite.\n{PUMP}"));
    let mut texts = String::new();
    for input in ["stream.hrs --choice or --count a", "loop.inf", "claim.hog"] {
        desk.run(0, &format!("hopump prove {input} -o proof.hopc"));
        for source in ["proof.hopc", input] {
            desk.run(0, &format!("hopump convert {source} -o out.hog"));
            desk.run(0, "hopump-check proof.hopc --grammar out.hog");
        }
        texts += &format!(
            "# {input}\n{}\n",
            String::from_utf8(desk.read("out.hog")).unwrap()
        );
    }
    snapshot("convert_grammars", &texts);
}

#[test]
fn refusals_write_nothing() {
    let desk = Desk::new();
    desk.run(0, "hopump prove few.hog");
    desk.write("partial.json", r#"{"proof": 3"#);
    desk.write("junk.hopc", "junk");
    let before = desk.names();
    let errors = [
        "hopump convert few.hog -o few.json",
        "hopump convert few.hog -o few.hog",
        "hopump convert few.hopc -o few.txt",
        "hopump convert few.hopc -o few.json --count a",
        "hopump convert junk.hopc -o junk.hog",
    ];
    let invalid = [
        "hopump convert partial.json -o partial.hopc",
        "hopump convert junk.hopc -o junk.json",
    ];
    snapshot(
        "convert_refusals",
        &[desk.transcript(2, &errors), desk.transcript(1, &invalid)].join("\n"),
    );
    assert_eq!(desk.names(), before);
}
