//! Turns the LaTeX and the symbols of a printed presentation into plain text, line for line.

/// Stands for a break, such as `\\` or `\quad`, that does not end a line of the file.
pub(super) const BREAK: char = '\x0c';

fn command(name: &str) -> Option<&'static str> {
    Some(match name {
        "langle" | "lt" => "<",
        "rangle" | "gt" => ">",
        "mid" | "vert" | "|" => "|",
        "colon" => ":",
        "cdot" => "*",
        "approx" => "=",
        "varepsilon" | "epsilon" => "ε",
        "lambda" => "λ",
        "\\" | "quad" | "qquad" => "\x0c",
        "," | ";" | ":" | " " => " ",
        "{" => "{",
        "}" => "}",
        "!" | "[" | "]" | "(" | ")" | "left" | "right" | "middle" => "",
        _ if name.to_ascii_lowercase().starts_with("big") && name.len() <= 5 => "",
        _ => return None,
    })
}

/// The text in the braces that `text` starts with, and what follows them.
fn braced(text: &str) -> Option<(&str, &str)> {
    let inside = text.strip_prefix('{')?;
    let end = inside.bytes().take(64).position(|byte| b"{}\\\n".contains(&byte))?;
    inside[end..].strip_prefix('}').map(|after| (&inside[..end], after))
}

pub(super) fn plain(text: &str) -> String {
    let (mut out, mut rest) = (String::new(), text);
    let is_subscript = |symbol: char| ('₀'..='₉').contains(&symbol);
    while let Some(symbol) = rest.chars().next() {
        let follows_subscript = text[..text.len() - rest.len()].ends_with(is_subscript);
        rest = &rest[symbol.len_utf8()..];
        match symbol {
            '%' | '#' => rest = rest.trim_start_matches(|symbol| symbol != '\n'),
            '\\' => {
                let letters = rest.bytes().take_while(u8::is_ascii_alphabetic).count();
                let single = rest.chars().next().map_or(0, char::len_utf8);
                let (name, after) = rest.split_at(if letters > 0 { letters } else { single });
                let is_font =
                    name.starts_with("math") || name.starts_with("text") || name == "operatorname";
                rest = after;
                match (command(name), braced(after)) {
                    (Some(meaning), _) => out += meaning,
                    (_, Some((_, after))) if name == "begin" || name == "end" => rest = after,
                    (_, Some((inside, after))) if is_font => {
                        out += inside;
                        rest = after;
                    }
                    _ => out.extend(["\\", name]),
                }
            }
            '_' if let Some((index, after)) = braced(rest) => {
                out.extend(["_", index.trim()]);
                rest = after;
            }
            _ if is_subscript(symbol) => {
                out.extend((!follows_subscript).then_some('_'));
                out.extend(char::from_digit(symbol as u32 - '₀' as u32, 10));
            }
            '⟨' | '\u{2329}' | '\u{3008}' | '‹' => out.push('<'),
            '⟩' | '\u{232a}' | '\u{3009}' | '›' => out.push('>'),
            '∣' => out.push('|'),
            '≈' => out.push('='),
            '~' => out.push(' '),
            '$' | '&' => {}
            _ => out.push(symbol),
        }
    }
    out
}
