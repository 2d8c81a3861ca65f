//! Finds the comments between the commands of a program. All ranges are of bytes in the program's `text`.

use std::ops::Range;

use crate::lang::ninety::comment_length;

/// Returns the comments in the `bytes` of `text`. `bytes` must not start within a comment.
pub(super) fn find(text: &str, bytes: Range<usize>) -> Vec<Range<usize>> {
    let mut comments = Vec::new();
    let mut position = bytes.start;
    while let Some(offset) = text[position..bytes.end].find(['#', '/']) {
        let start = position + offset;
        let Some(length) = comment_length(&text[start..bytes.end]) else {
            position = start + 1;
            continue;
        };
        position = start + length;
        comments.push(start..position);
    }
    comments
}

/// Returns the offset of the first line break in `bytes` that is not within a comment, or else the end of `bytes`.
pub(super) fn line_end(text: &str, bytes: Range<usize>) -> usize {
    let mut position = bytes.start;
    for comment in find(text, bytes.clone()) {
        if text[position..comment.start].contains('\n') {
            break;
        }
        position = comment.end;
    }
    text[position..bytes.end].find('\n').map_or(bytes.end, |offset| position + offset)
}

/// Narrows `bytes` to the comments at its end that come after the last whole line that is blank or has code in it.
pub(super) fn final_block(text: &str, bytes: Range<usize>) -> Range<usize> {
    let mut block_start = bytes.end;
    for comment in find(text, bytes.clone()).into_iter().rev() {
        let line_breaks = text[comment.end..block_start].matches('\n').count();
        let before = text[..comment.start].trim_end_matches([' ', '\t', '\u{feff}']);
        let follows_code = !(before.is_empty() || before.ends_with('\n') || before.ends_with("*/"));
        if line_breaks > 1 || (line_breaks == 1 && follows_code) {
            break;
        }
        block_start = comment.start;
    }
    block_start..bytes.end
}

/// Returns the lines of `comment` that are not blank. Each keeps only its indentation beyond the comment's start.
pub(super) fn lines(text: &str, comment: Range<usize>) -> Vec<Range<usize>> {
    let mut lines = Vec::new();
    let mut line_start = comment.start;
    let mut comment_column = 0;
    if text[comment.clone()].contains('\n') {
        comment_column =
            text[..comment.start].chars().rev().take_while(|&character| character != '\n').count();
    }
    for line in text[comment].split_inclusive('\n') {
        let content = line.trim_end();
        if !content.is_empty() {
            let indent = content.len() - content.trim_start_matches([' ', '\t']).len();
            let dropped = if content[..indent].contains('\t') { indent } else { indent.min(comment_column) };
            lines.push(line_start + dropped..line_start + content.len());
        }
        line_start += line.len();
    }
    lines
}
