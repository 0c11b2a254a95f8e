//! The compiler cannot tell that a list has every variant of an enum. These tests do, with the help
//! of what serde and clap derive.

use clap::ValueEnum;
use hopump_kernel::grammar::question::Kind;
use hopump_reader::Expectation;
use serde::Deserialize;
use serde::de::value::{Error, U32Deserializer};

#[test]
fn the_list_of_questions_has_each_in_the_order_of_the_format() {
    let at = |position| Kind::deserialize(U32Deserializer::<Error>::new(position)).ok();
    let decodable: Vec<Kind> = (0..).map_while(at).collect();
    assert_eq!(Kind::ALL[..], decodable);
}

#[test]
fn the_directive_and_the_flag_take_the_same_expectations() {
    assert_eq!(Expectation::ALL, Expectation::value_variants());
    for expectation in Expectation::ALL {
        let value = expectation.to_possible_value().unwrap();
        assert_eq!(Expectation::from_name(value.get_name()), Some(expectation));
    }
}
