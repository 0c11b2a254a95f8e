//! Names as papers write them, such as `φ₁′`, and as a certificate does: `phi1'`.

/// From α to ω. An omicron cannot be told from an `o`, so it is spelt as one. `λ` begins a function.
const GREEK: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi o pi rho \
                     varsigma sigma tau upsilon phi chi psi omega";

/// Each character with its spelling behind it.
const OTHERS: &str = "ϕvarphi 𝜙varphi ϵvarepsilon 𝜖varepsilon ϑvartheta 𝜗vartheta ϱvarrho 𝜚varrho ϰvarkappa \
                      ϖvarpi µmu ℎh ℓell ′' ’' ″'' ₐ_a ₑ_e ₕ_h ᵢ_i ⱼ_j ₖ_k ₗ_l ₘ_m ₙ_n ₚ_p ᵣ_r ₛ_s ₜ_t ₓ_x";

/// The spelling of a character that is not ASCII, if a name may have it.
pub fn spelt(c: char) -> Option<String> {
    let after = |first: char| c as usize - first as usize;
    let latin = |first: char, ascii: u8| char::from(ascii + after(first) as u8).to_string();
    let greek = |first: char| GREEK.split(' ').nth(after(first));
    let capital = |name: &str| name[..1].to_uppercase() + &name[1..];
    Some(match c {
        '\0'..='\x7f' | 'λ' | '𝜆' => return None,
        'α'..='ω' => greek('α')?.into(),
        '𝛼'..='𝜔' => greek('𝛼')?.into(),
        'Α'..='Ω' => capital(greek('Α')?),
        '𝛢'..='𝛺' => capital(greek('𝛢')?),
        '𝐴'..='𝑍' => latin('𝐴', b'A'),
        '𝑎'..='𝑧' => latin('𝑎', b'a'),
        '₀'..='₉' => latin('₀', b'0'),
        _ => OTHERS
            .split(' ')
            .find_map(|entry| entry.strip_prefix(c))?
            .into(),
    })
}

pub fn ascii(name: &str) -> String {
    if name.is_ascii() {
        name.into()
    } else {
        name.chars().map(|c| spelt(c).unwrap_or(c.into())).collect()
    }
}
