//! XML with byte spans, within limits, and the property lists built on it.

use roxmltree::{Document, Node, ParsingOptions};

use super::limits::{self, ENTITY_TEXT, NESTING, XML_ATTRIBUTES, XML_ELEMENTS, XML_NAMESPACES};
use super::text::Text;
use crate::error::Fault;

pub(super) fn parse(text: &Text) -> Result<Document<'_>, Fault> {
    check_limits(&text.content)?;
    let options = ParsingOptions { allow_dtd: true, ..ParsingOptions::default() };
    Document::parse_with_options(&text.content, options).map_err(|error| {
        text.syntax_fault(format!("it is not well-formed XML: {error}")).because(error)
    })
}

/// The parser recurses and expands entities, so both are bounded before it starts.
fn check_limits(content: &str) -> Result<(), Fault> {
    // Few glifs are even long enough to pass these limits.
    if content.len() > 10 * XML_NAMESPACES.0 {
        XML_ATTRIBUTES.check(content.bytes().filter(|&byte| byte == b'=').count())?;
        XML_NAMESPACES.check(content.matches("xmlns").count())?;
    }
    let (mut depth, mut elements, mut rest) = (0_usize, 0, content);
    while let Some(start) = rest.bytes().position(|byte| byte == b'<') {
        rest = &rest[start + 1..];
        let past = |end: &str| rest.find(end).map_or(rest.len(), |at| at + end.len());
        let length = match rest.as_bytes() {
            [b'!', b'-', b'-', ..] => past("-->"),
            [b'!', b'[', ..] => past("]]>"),
            [b'?', ..] => past("?>"),
            [b'!', ..] => {
                let length = tag_length(rest);
                if rest.starts_with("!ENTITY") {
                    check_entity(&rest[..length], content)?;
                }
                length
            }
            [b'/', ..] => {
                depth = depth.saturating_sub(1);
                0
            }
            _ => {
                let length = tag_length(rest);
                depth += usize::from(!rest[..length].ends_with('/'));
                length
            }
        };
        elements += usize::from(!rest.starts_with('/'));
        XML_ELEMENTS.check(elements)?;
        if depth > NESTING {
            return Err(limits::too_deep("XML elements", NESTING));
        }
        rest = &rest[length..];
    }
    Ok(())
}

/// The length of a tag, up to the first `>` or `[` outside quotes.
fn tag_length(tag: &str) -> usize {
    let mut quote = None;
    let ends = |byte: u8| {
        match (quote, byte) {
            (None, b'>' | b'[') => return true,
            (None, b'"' | b'\'') => quote = Some(byte),
            (Some(open), _) if open == byte => quote = None,
            _ => {}
        }
        false
    };
    tag.bytes().position(ends).unwrap_or(tag.len())
}

fn check_entity(declaration: &str, content: &str) -> Result<(), Fault> {
    // Each entity costs a scan of the whole file, so only a few are allowed.
    let is_one_of_few = content.matches("<!ENTITY").nth(64).is_none();
    let is_plain = !declaration.replace("&#", "").contains(['&', '<']);
    if is_one_of_few && is_plain && declaration.len() * content.matches('&').count() <= ENTITY_TEXT
    {
        return Ok(());
    }
    Err(Fault::malformed(
        "its XML entities pass the limits: at most 64, with no markup or entity inside, and 1 MiB in all",
    ))
}

pub(super) fn children<'a, 'b>(
    parent: Node<'a, 'b>,
    name: &'a str,
) -> impl Iterator<Item = Node<'a, 'b>> {
    parent.children().filter(move |child| child.is_element() && child.tag_name().name() == name)
}

/// An element's text, whatever comments interrupt it.
pub(super) fn text_of(element: Node) -> String {
    element.children().filter(Node::is_text).filter_map(|child| child.text()).collect()
}

/// The top value of a property list, which must be a `kind`.
pub(super) fn plist<'a, 'b>(
    document: &'a Document<'b>,
    kind: &'a str,
) -> Result<Node<'a, 'b>, Fault> {
    let root = document.root_element();
    let top = if root.has_tag_name(kind) { Some(root) } else { children(root, kind).next() };
    top.ok_or_else(|| Fault::malformed(format!("it is not a property list holding a {kind}")))
}

/// The keys of a `dict`, each with its value.
pub(super) fn entries<'a, 'b>(dict: Node<'a, 'b>) -> impl Iterator<Item = (String, Node<'a, 'b>)> {
    children(dict, "key").filter_map(|key| Some((text_of(key), key.next_sibling_element()?)))
}
