//! Places in a program's text, and how a message shows one.

use std::ops::Range;

/// Bytes of a program's text.
pub(crate) type Span = Range<usize>;

/// Characters shown on either side of a place.
const CONTEXT: usize = 40;

/// The message, followed by the line of `program` with the place marked.
pub(crate) fn render(message: &str, span: &Span, program: &str) -> String {
    let Some((before, rest)) = program.split_at_checked(span.start) else {
        return message.into();
    };
    let line = if program.trim_end().contains('\n') {
        format!(" (line {})", before.split('\n').count())
    } else {
        String::new()
    };
    let visible = |c: char| if c.is_control() { ' ' } else { c };
    let mut lead: Vec<char> =
        before.chars().rev().take_while(|&c| c != '\n').take(CONTEXT).map(visible).collect();
    lead.reverse();
    let rest: Vec<(usize, char)> =
        rest.char_indices().take_while(|&(_, c)| c != '\n').take(2 * CONTEXT).collect();
    let marked = rest.iter().filter(|&&(at, _)| at < span.len()).count();
    let text: String = lead.iter().copied().chain(rest.iter().map(|&(_, c)| visible(c))).collect();
    format!("{message}{line}\n  {text}\n  {}{}", " ".repeat(lead.len()), "^".repeat(marked.max(1)))
}
