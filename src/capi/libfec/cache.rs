//! The codes that were set up last. Some callers of libfec make a handle for each packet, since that
//! takes it a microsecond; our tables take hundreds.

use alloc::collections::BTreeMap;
use alloc::sync::Arc;
use std::sync::Mutex;

use super::arguments::Key;
use super::codec::{Codec, lock};
use crate::capi::stack::Stack;
use crate::capi::status::Failure;

/// Past either limit the code that was set up longest ago goes, once its handles are freed.
const MAX_CODES: usize = 512;
const MAX_TABLE_BYTES: usize = 64 << 20;

static CACHE: Mutex<Cache> = Mutex::new(Cache::new());

/// The codec of a key. Its tables are built outside the lock, so that no other thread waits for them.
pub(super) fn codec(key: Key) -> Result<Arc<Codec>, Failure> {
    if let Some(codec) = lock(&CACHE).get(key) {
        return Ok(codec);
    }
    let codec = Arc::new(Stack::new()?.run(|| Codec::build(key))?);
    lock(&CACHE).insert(key, codec.clone());
    Ok(codec)
}

struct Cache {
    entries: BTreeMap<Key, Entry>,
    /// The number of lookups so far.
    clock: u64,
}

struct Entry {
    codec: Arc<Codec>,
    last_used: u64,
}

impl Cache {
    const fn new() -> Self {
        Self { entries: BTreeMap::new(), clock: 0 }
    }

    fn get(&mut self, key: Key) -> Option<Arc<Codec>> {
        self.clock += 1;
        let entry = self.entries.get_mut(&key)?;
        entry.last_used = self.clock;
        Some(entry.codec.clone())
    }

    fn insert(&mut self, key: Key, codec: Arc<Codec>) {
        while self.entries.len() >= MAX_CODES
            || self.table_bytes() + codec.table_bytes() > MAX_TABLE_BYTES
        {
            let oldest = self.entries.iter().min_by_key(|(_, entry)| entry.last_used);
            let Some((&oldest, _)) = oldest else { break };
            self.entries.remove(&oldest);
        }
        self.entries.insert(key, Entry { codec, last_used: self.clock });
    }

    fn table_bytes(&self) -> usize {
        self.entries.values().map(|entry| entry.codec.table_bytes()).sum()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_code_that_was_used_longest_ago_goes() {
        let small = Key { polynomial: 0xB, first_root: 0, step: 1, checks: 2, length: 7 };
        let large = Key { polynomial: 0x1053, checks: 32, length: 4095, ..small };
        for first in [small, large] {
            let codec = Arc::new(Codec::build(first).ok().unwrap());
            let room = MAX_CODES.min(MAX_TABLE_BYTES / codec.table_bytes());
            let key = |first_root| Key { first_root, ..first };
            let mut cache = Cache::new();
            for index in 0..1000 {
                assert!(cache.get(key(index)).is_none());
                cache.insert(key(index), codec.clone());
                assert!(cache.get(first).is_some());
            }
            assert_eq!(cache.entries.len(), room);
            assert!(cache.get(key(1)).is_none() && cache.get(key(999)).is_some());
        }
    }
}
