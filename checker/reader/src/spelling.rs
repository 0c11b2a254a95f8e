//! Names as papers write them, such as `φ₁′`, and as a certificate does: `phi1'`.

/// From α to ω, in Unicode's order. An omicron cannot be told from an `o`, so it is spelt as one.
const GREEK: [&str; 25] = [
    "alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "iota", "kappa",
    "lambda", "mu", "nu", "xi", "o", "pi", "rho", "varsigma", "sigma", "tau", "upsilon", "phi",
    "chi", "psi", "omega",
];

/// The spelling of a character that is not ASCII, if a name may have it.
pub fn spelt(c: char) -> Option<String> {
    // Each range below is in the order of its alphabet.
    let offset_from = |first: char| c as usize - first as usize;
    let greek = |first: char| GREEK[offset_from(first)];
    let latin = |first: char, ascii: u8| char::from(ascii + offset_from(first) as u8);
    let spelling = match c {
        '\0'..='\x7f' => return None,
        // These begin a function.
        'λ' | '𝜆' => return None,
        'α'..='ω' => greek('α').into(),
        '𝛼'..='𝜔' => greek('𝛼').into(),
        'Α'..='Ω' => capitalised(greek('Α')),
        '𝛢'..='𝛺' => capitalised(greek('𝛢')),
        '𝐴'..='𝑍' => latin('𝐴', b'A').into(),
        '𝑎'..='𝑧' => latin('𝑎', b'a').into(),
        '₀'..='₉' => latin('₀', b'0').into(),
        _ => irregular(c)?.into(),
    };
    Some(spelling)
}

fn capitalised(name: &str) -> String {
    name[..1].to_uppercase() + &name[1..]
}

/// Variants of letters, primes, and letters as subscripts.
fn irregular(c: char) -> Option<&'static str> {
    let spelling = match c {
        'ϕ' | '𝜙' => "varphi",
        'ϵ' | '𝜖' => "varepsilon",
        'ϑ' | '𝜗' => "vartheta",
        'ϱ' | '𝜚' => "varrho",
        'ϰ' => "varkappa",
        'ϖ' => "varpi",
        'µ' => "mu",
        'ℎ' => "h",
        'ℓ' => "ell",
        '′' | '’' => "'",
        '″' => "''",
        'ₐ' => "_a",
        'ₑ' => "_e",
        'ₕ' => "_h",
        'ᵢ' => "_i",
        'ⱼ' => "_j",
        'ₖ' => "_k",
        'ₗ' => "_l",
        'ₘ' => "_m",
        'ₙ' => "_n",
        'ₚ' => "_p",
        'ᵣ' => "_r",
        'ₛ' => "_s",
        'ₜ' => "_t",
        'ₓ' => "_x",
        _ => return None,
    };
    Some(spelling)
}

/// A name with each character in its spelling.
pub fn ascii(name: &str) -> String {
    if name.is_ascii() {
        name.into()
    } else {
        name.chars().map(|c| spelt(c).unwrap_or(c.into())).collect()
    }
}
