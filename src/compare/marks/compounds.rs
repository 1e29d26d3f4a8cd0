//! Finds the operators and numbers that consist of several words, such as `!=` and `1.5`.
//!
//! A reader takes each of them in as one thing. If their parts were matched on their own, `1.5` to
//! `5.1` would show as a `5` that stays while the rest moves around it.

/// Returns the length of the operator or number at byte `start` of `text`, where a word starts.
/// Returns 0 if there is none.
pub(super) fn len_at(text: &[u8], start: usize) -> usize {
    let (before, rest) = text.split_at(start);
    // After an operand, a minus subtracts and a point selects.
    let follows_operand = before
        .last()
        .is_some_and(|&byte| is_in_word(byte) || b")]".contains(&byte));
    match *rest {
        [b'0'..=b'9', ..] | [b'v', b'0'..=b'9', ..] => number_len(rest),
        [b'-' | b'.', b'0'..=b'9', ..] if !follows_operand => 1 + number_len(&rest[1..]),
        _ => operator_len(rest),
    }
}

fn is_in_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}

/// Returns the length of the number that `text` starts with. It may have several points, as a
/// version has, and an exponent or a unit.
fn number_len(text: &[u8]) -> usize {
    let mut length = 0;
    loop {
        let digits = text[length..].iter().take_while(|&&byte| is_in_word(byte));
        length += digits.count();
        let has_exponent = matches!(text[..length], [.., b'0'..=b'9', b'e' | b'E']);
        match text[length..] {
            [b'.', b'0'..=b'9', ..] => length += 1,
            [b'-' | b'+', b'0'..=b'9', ..] if has_exponent => length += 1,
            _ => return length,
        }
    }
}

/// Returns the length of the operator that `text` starts with. Only common operators count, since a
/// run of any signs would also join those that merely touch, as in `=&` or `*>`.
fn operator_len(text: &[u8]) -> usize {
    const OF_THREE_SIGNS: [&[u8; 3]; 13] = [
        b"===", b"!==", b"<=>", b"<<=", b">>=", b"**=", b"//=", b"&&=", b"||=", b"??=", b"...",
        b"..=", b"..<",
    ];
    let is_of_three = |signs: &[u8; 3]| OF_THREE_SIGNS.contains(&signs);
    match *text {
        [
            b'=' | b'!' | b'<' | b'>' | b'+' | b'-' | b'*' | b'/' | b'%',
            b'=',
            ..,
        ]
        | [b'&' | b'|' | b'^' | b':' | b'~', b'=', ..]
        | [b'-' | b'=' | b'<' | b'|', b'>', ..]
        | [b'=' | b'!', b'~', ..]
        | [b'<', b'-', ..] => {}
        [first, second, ..] if first == second && b"&|<>+-*/:.?".contains(&first) => {}
        _ => return 0,
    }
    if text.first_chunk().is_some_and(is_of_three) {
        3
    } else {
        2
    }
}
