//! A short cut for the tokens that make up nine tenths of all source: words, numbers and a few signs.
//!
//! Logos spends several indirect jumps on each token. This saves an eighth of the assembler's instructions.

use wtasm_diag::FileId;

use crate::text::names::Names;
use crate::text::number;
use crate::text::token::{Kind, Token};

pub enum Stop {
    /// With the start of the next line.
    LineEnded(usize),
    /// Something else starts here.
    At(usize),
}

/// How far a token may look ahead. The last bytes of a file are left to logos.
const WINDOW: usize = 16;

#[inline]
pub fn take(text: &[u8], mut at: usize, file: FileId, names: &mut Names, tokens: &mut Vec<Token>) -> Stop {
    while let Some(window) = text.get(at..).and_then(<[u8]>::first_chunk::<WINDOW>) {
        let (kind, length) = match window[0] {
            b' ' | b'\t' => {
                at += 1;
                continue;
            }
            b'\n' => return Stop::LineEnded(at + 1),
            b';' => return Stop::LineEnded(at + super::line_length(&text[at..])),
            b'A'..=b'Z' | b'a'..=b'z' | b'_' => match run_length(window) {
                // `a:` is one token.
                1 if window[1] == b':' => break,
                WINDOW => break,
                length => (names.classify(window, length), length),
            },
            b'0'..=b'9' | b'$' => {
                let length = run_length(window);
                match number::parse(&window[..length]) {
                    Ok(number) if length < WINDOW => (Kind::Number(number), length),
                    _ => break,
                }
            }
            b',' => (Kind::Comma, 1),
            b'#' => (Kind::Hash, 1),
            b'(' => (Kind::OPEN, 1),
            b')' => (Kind::CLOSE, 1),
            b'+' => (Kind::PLUS, 1),
            b'=' => (Kind::EQUALS, 1),
            b':' if window[1].is_ascii_whitespace() => (Kind::Colon, 1),
            _ => break,
        };
        if tokens.len() == tokens.capacity() {
            break;
        }
        tokens.push(Token { kind, span: file.span(at..at + length) });
        at += length + usize::from(window[length % WINDOW] == b' ');
    }
    Stop::At(at)
}

/// The first byte, and the letters, digits and underscores that follow it.
#[inline]
fn run_length(window: &[u8; WINDOW]) -> usize {
    static CONTINUES: [bool; 256] = {
        let (mut table, mut byte) = ([false; 256], 0);
        while byte < 128 {
            table[byte] = (byte as u8).is_ascii_alphanumeric() || byte as u8 == b'_';
            byte += 1;
        }
        table
    };
    (1..WINDOW).find(|&index| !CONTINUES[usize::from(window[index])]).unwrap_or(WINDOW)
}
