//! Copying between shards and words.

/// Writes the symbols of some columns to words of so many `symbol_bytes` for each shard.
pub fn gather<'a>(
    shards: impl ExactSizeIterator<Item = &'a [u8]>,
    columns: &[usize],
    symbol_bytes: usize,
    words: &mut [u8],
) {
    let word_bytes = shards.len() * symbol_bytes;
    for (position, shard) in shards.enumerate() {
        let pairs = words.chunks_exact_mut(word_bytes).zip(columns);
        match symbol_bytes {
            1 => pairs.for_each(|(word, &column)| word[position] = shard[column]),
            size => pairs.for_each(|(word, column)| {
                word[position * size..][..size].copy_from_slice(&shard[column * size..][..size])
            }),
        }
    }
}

/// The reverse, for the shard of one position. Returns the number of its symbols that changed.
pub fn scatter(
    words: &[u8],
    word_bytes: usize,
    position: usize,
    columns: &[usize],
    symbol_bytes: usize,
    shard: &mut [u8],
) -> u64 {
    let pairs = words.chunks_exact(word_bytes).zip(columns);
    let changes = pairs.map(|(word, &column)| match symbol_bytes {
        1 => core::mem::replace(&mut shard[column], word[position]) != word[position],
        size => {
            let new = &word[position * size..][..size];
            let own = &mut shard[column * size..][..size];
            let differs = own != new;
            own.copy_from_slice(new);
            differs
        }
    });
    changes.map(u64::from).sum()
}
