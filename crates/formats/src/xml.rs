//! XML documents, within the limit on nesting.

use roxmltree::{Document, Node};

use crate::Error;
use crate::error::Result;
use crate::limits::NESTING;

pub(crate) fn parse(bytes: &[u8]) -> Result<Document<'_>> {
    let text = std::str::from_utf8(bytes).map_err(|_| Error::new("the XML is not UTF-8"))?;
    // The parser recurses, so the depth must be known before it starts.
    if depth(text) > NESTING {
        return Err(Error::too_deep());
    }
    let skipped = text.len() - text.trim_start().len();
    Document::parse(&text[skipped..]).map_err(|error| {
        let line = u64::from(error.pos().row) + crate::input::line_ends(&bytes[..skipped]);
        Error::new(format!("invalid XML: {error}")).at(line)
    })
}

fn depth(text: &str) -> usize {
    let (mut rest, mut open, mut deepest) = (text, 0usize, 0);
    while let Some((_, tag)) = rest.split_once('<') {
        let opaque = [("!--", "-->"), ("![CDATA[", "]]>"), ("?", "?>")];
        if let Some((start, end)) = opaque.into_iter().find(|(start, _)| tag.starts_with(start)) {
            rest = tag[start.len()..].split_once(end).map_or("", |(_, after)| after);
            continue;
        }
        let mut quote = None;
        let is_end = |byte: u8| {
            match quote {
                None if b"\"'".contains(&byte) => quote = Some(byte),
                Some(closing) if closing == byte => quote = None,
                _ => {}
            }
            byte == b'>' && quote.is_none()
        };
        let length = tag.bytes().position(is_end).unwrap_or(tag.len());
        if tag.starts_with('/') {
            open = open.saturating_sub(1);
        } else if !tag[..length].ends_with('/') {
            open += 1;
        }
        deepest = deepest.max(open);
        rest = &tag[length..];
    }
    deepest
}

pub(crate) fn children<'a, 'input>(
    node: Node<'a, 'input>,
    name: &'a str,
) -> impl Iterator<Item = Node<'a, 'input>> {
    node.children().filter(move |child| child.has_tag_name(name))
}

pub(crate) fn child<'a, 'input>(node: Node<'a, 'input>, name: &'a str) -> Result<Node<'a, 'input>> {
    let missing = || Error::new(format!("<{}> has no <{name}>", node.tag_name().name()));
    children(node, name).next().ok_or_else(missing)
}

/// All the text within an element, which comments may have cut into pieces.
pub(crate) fn text(node: Node) -> String {
    node.descendants().filter(Node::is_text).filter_map(|piece| piece.text()).collect()
}

/// Finds the lines of nodes that are asked for in document order, in linear time.
pub(crate) struct Lines<'a> {
    text: &'a [u8],
    at: usize,
    line: u64,
}

impl<'a> Lines<'a> {
    pub fn new(document: &'a Document) -> Self {
        Lines { text: document.input_text().as_bytes(), at: 0, line: 1 }
    }

    pub fn of(&mut self, node: Node) -> u64 {
        let start = node.range().start.max(self.at);
        self.line += crate::input::line_ends(&self.text[self.at..start]);
        self.at = start;
        self.line
    }
}
