//! Reading the words of a code that is not known yet.

use std::collections::BTreeMap;
use std::io::Read;

use anyhow::{Context, Result};

use crate::files::Input;
use crate::frames::{explain_binary, note_headings};
use crate::terminal::{counted, note};
use crate::text::{Alphabet, Notation, Records, Wait, parse_digit};

/// Only the start of a file is read: at most so many frames, and so many values or bytes.
pub const MAX_FRAMES: usize = 1 << 10;
const MAX_VALUES: usize = 1 << 20;

/// The longest frame.
pub const MAX_FRAME_VALUES: usize = 1 << 17;

/// The frames of the commonest length, back to back, and that length. In hexadecimal they are bytes. `?` is read as 0.
pub fn read_lines(input: Input, notation: Notation) -> Result<(Vec<u32>, usize)> {
    let name = input.name.clone();
    let alphabet = Alphabet::new(vec![1 << 32]);
    let mut records = Records::new(input, notation);
    let mut by_length = BTreeMap::<usize, Vec<Vec<u32>>>::new();
    let mut frames = 0;
    let mut values = 0;
    while frames < MAX_FRAMES && values < MAX_VALUES {
        let mut frame = Vec::new();
        let record = records.next(MAX_FRAME_VALUES, Wait::Yes, |position, value| {
            let mut symbol = [0; 4];
            match notation {
                _ if value == b"?" => {}
                Notation::Decimal => alphabet.parse(value, &mut symbol)?,
                // A line of letters is more likely a title than a word over 17 symbols or more.
                Notation::Digits if frames != 0 => symbol[0] = parse_digit(value, 36)?,
                Notation::Digits | Notation::Hexadecimal => symbol[0] = parse_digit(value, 16)?,
            }
            frame.truncate(position);
            frame.push(u32::from_le_bytes(symbol));
            Ok(())
        });
        let Some(record) = record.map_err(explain_binary).context(name.clone())? else { break };
        frames += 1;
        values += record.values;
        if notation == Notation::Hexadecimal {
            frame = frame.chunks(2).map(|pair| 16 * pair[0] + pair.get(1).unwrap_or(&0)).collect();
        }
        by_length.entry(frame.len()).or_default().push(frame);
    }
    note_headings(&name, records.take_headings());
    let commonest = by_length.into_iter().max_by_key(|(_, own)| own.len());
    let (length, own) = commonest.with_context(|| format!("{name} has no words"))?;
    if own.len() != frames {
        note(format_args!(
            "note: {name}: leaving out {} of another length",
            counted(frames - own.len(), "frame")
        ));
    }
    Ok((own.concat(), length))
}

/// The start of a binary file, and the file's size if that is known.
pub fn read_bytes(input: Input) -> Result<(Vec<u8>, Option<u64>)> {
    let name = input.name.clone();
    let size = input.size();
    let mut bytes = Vec::new();
    input.take(MAX_VALUES as u64).read_to_end(&mut bytes).context(name)?;
    let size = (bytes.len() < MAX_VALUES).then_some(bytes.len() as u64).or(size);
    Ok((bytes, size))
}
