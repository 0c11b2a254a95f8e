//! Reads a grammar, proves it infinite, checks the certificate's bytes, and samples three trees.

use hopump::{Certificate, Claim, Options, ReadOptions, Sample, SampleFormat};

const GRAMMAR: &str = "
    S -> R A.
    R f -> f e | R (T f).
    A x -> a x x.
    T f x -> f (f x).";

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let grammar = hopump::read_grammar(GRAMMAR.as_bytes(), &ReadOptions::default())?.grammar;
    let bytes = hopump::prove(&grammar, &Options::default())?
        .theorem
        .certificate()
        .to_bytes();

    // Whoever receives the bytes needs only `hopump_check`, from which these items come.
    let theorem = hopump::check(Certificate::from_bytes(&bytes)?)?;
    assert_eq!(theorem.digest(), grammar.digest()?);
    assert_eq!(theorem.claim(), Claim::Chain);
    println!("{theorem}");

    for i in 0..3 {
        let size = hopump::sample(&theorem, Sample::Chain(i), SampleFormat::Size)?;
        println!("Tree {i} has {} nodes.", size.trim());
    }
    Ok(())
}
