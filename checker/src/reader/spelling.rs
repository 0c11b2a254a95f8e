//! Names as papers write them, such as `φ₁′`, and as a certificate does: `phi1'`.

/// From α to ω. An omicron cannot be told from an `o`, so it is spelt as one. `λ` begins a function.
const GREEK: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi o pi rho \
                     varsigma sigma tau upsilon phi chi psi omega";

/// The spelling of a character that is not ASCII, if a name may have it.
pub fn spelt(c: char) -> Option<String> {
    let after = |first: char| c as usize - first as usize;
    let latin = |first: char, ascii: u8| char::from(ascii + after(first) as u8).to_string();
    let greek = |first: char| GREEK.split(' ').nth(after(first));
    Some(match c {
        'λ' | '𝜆' => return None,
        'α'..='ω' => greek('α')?.into(),
        '𝛼'..='𝜔' => greek('𝛼')?.into(),
        'Α'..='Ω' => greek('Α').map(|name| name[..1].to_uppercase() + &name[1..])?,
        '𝐴'..='𝑍' => latin('𝐴', b'A'),
        '𝑎'..='𝑧' => latin('𝑎', b'a'),
        '₀'..='₉' => latin('₀', b'0'),
        _ => {
            ["ϕvarphi", "𝜙varphi", "ϵvarepsilon", "𝜖varepsilon", "ϑvartheta", "µmu", "ℎh", "′'", "’'", "″''"]
                .iter()
                .chain(&["ᵢ_i", "ⱼ_j", "ₖ_k", "ₘ_m", "ₙ_n"])
                .find_map(|entry| entry.strip_prefix(c))?
                .into()
        }
    })
}

pub fn ascii(name: &str) -> String {
    if name.is_ascii() {
        return name.into();
    }
    name.chars().map(|c| spelt(c).unwrap_or(c.into())).collect()
}
