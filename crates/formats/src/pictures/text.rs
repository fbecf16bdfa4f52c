//! Short lines of text with italics and subscripts, and their width in print.

/// The size of type, in points.
pub const SIZE: f64 = 10.0;

/// The distance between lines.
pub const LEADING: f64 = 12.0;

/// The size of a subscript, as a share of [`SIZE`].
pub const SUBSCRIPT_SCALE: f64 = 0.72;

const LONGEST_LABEL: usize = 32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    Upright,
    Italic,
    Subscript,
}

/// Runs of printable characters, not yet escaped for any format.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Text(Vec<(Style, String)>);

/// Replaces the characters that XML forbids, or that would end a comment, by spaces.
pub fn printable(text: &str) -> String {
    text.replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), " ")
}

/// Text that XML reads as itself, in content or in a quoted attribute.
pub fn xml_escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

impl Text {
    pub fn plain(text: &str) -> Text {
        Text(vec![(Style::Upright, printable(text))])
    }

    /// An element's label, with its letters in italics. A very long one is cut short.
    pub fn label(label: &str) -> Text {
        let mut text = Text::default();
        for c in printable(label).chars().take(LONGEST_LABEL) {
            text.push(if c.is_ascii_alphabetic() { Style::Italic } else { Style::Upright }, c);
        }
        if label.chars().nth(LONGEST_LABEL).is_some() {
            text.push(Style::Upright, '…');
        }
        text
    }

    /// A name such as `C2 x S3`, set as in print: digits after a letter are a subscript.
    pub fn symbol(name: &str) -> Text {
        let mut text = Text::default();
        for c in name.replace(" x ", " × ").replace(" o ", " ∘ ").chars() {
            let follows_letter = text.0.last().is_some_and(|(style, _)| *style != Style::Upright);
            match c {
                'A'..='Z' => text.push(Style::Italic, c),
                '0'..='9' if follows_letter => text.push(Style::Subscript, c),
                _ => text.push(Style::Upright, c),
            }
        }
        text
    }

    pub fn joined(parts: impl IntoIterator<Item = Text>, separator: &str) -> Text {
        let join = |text: Text, part| text.and(Text::plain(separator)).and(part);
        parts.into_iter().reduce(join).unwrap_or_default()
    }

    pub fn and(mut self, more: Text) -> Text {
        for (style, run) in more.0 {
            run.chars().for_each(|c| self.push(style, c));
        }
        self
    }

    fn push(&mut self, style: Style, c: char) {
        match self.0.last_mut() {
            Some((last, run)) if *last == style => run.push(c),
            _ => self.0.push((style, c.to_string())),
        }
    }

    pub fn runs(&self) -> impl Iterator<Item = (Style, &str)> {
        self.0.iter().map(|(style, run)| (*style, run.as_str()))
    }

    /// An estimate that is enough for both Times and Computer Modern.
    pub fn width(&self) -> f64 {
        let ems = |c: char| match c {
            ' ' | ',' | '.' | ':' | ';' | '\'' | '|' | 'i' | 'j' | 'l' => 0.31,
            '(' | ')' | '[' | ']' | '-' | 'f' | 'r' | 's' | 't' => 0.4,
            'm' | 'w' | 'M' | 'W' => 0.85,
            'A'..='Z' | '×' | '=' | '+' | '<' | '>' | '&' | '%' | '#' | '@' => 0.76,
            '\u{2000}'.. => 1.0,
            _ => 0.51,
        };
        let scale = |style| if style == Style::Subscript { SUBSCRIPT_SCALE } else { 1.0 };
        let run_width =
            |(style, run): (Style, &str)| scale(style) * run.chars().map(ems).sum::<f64>();
        SIZE * self.runs().map(run_width).sum::<f64>()
    }
}

/// The width of the widest of some lines.
pub fn widest<'a>(lines: impl IntoIterator<Item = &'a Text>) -> f64 {
    lines.into_iter().map(Text::width).fold(0.0, f64::max)
}
