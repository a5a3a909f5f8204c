//! Adding up the shards of a run.

use alloc::collections::BTreeMap;
use alloc::collections::btree_map::Entry;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::error::ResultsError;
use super::row::Row;

/// Adds up the rows that have the same code, decoder and point, in the order in which they first come.
///
/// Shards may be missing: a row's [`shards`](Row::shards) tell which it holds, and it can be merged
/// again with the rest.
///
/// # Errors
///
/// All rows must be of one run, and no shard may count twice.
pub fn merge(rows: impl IntoIterator<Item = Row>) -> Result<Vec<Row>, ResultsError> {
    let mut merged = Vec::<Row>::new();
    let mut places = BTreeMap::new();
    for row in rows {
        if let Some(first) = merged.first() {
            check_same_run(first, &row)?;
        }
        match places.entry((row.code.clone(), row.decoder.clone(), row.point.to_bits())) {
            Entry::Occupied(place) => add(&mut merged[*place.get()], row)?,
            Entry::Vacant(place) => {
                place.insert(merged.len());
                merged.push(row);
            }
        }
    }
    Ok(merged)
}

/// Does the same for each of several runs, which stay in the order in which they first come.
///
/// # Errors
///
/// No shard of a run may count twice.
pub fn merge_each_run(rows: impl IntoIterator<Item = Row>) -> Result<Vec<Row>, ResultsError> {
    let mut merged = Vec::new();
    for run in grouped(rows, |row| row.run.clone()) {
        merged.extend(merge(run)?);
    }
    Ok(merged)
}

/// The items with each key, in the order in which the keys first come.
pub(super) fn grouped<T, K: Ord>(
    items: impl IntoIterator<Item = T>,
    key: impl Fn(&T) -> K,
) -> Vec<Vec<T>> {
    let mut groups: Vec<Vec<T>> = Vec::new();
    let mut places = BTreeMap::new();
    for item in items {
        let place = *places.entry(key(&item)).or_insert(groups.len());
        match groups.get_mut(place) {
            Some(group) => group.push(item),
            None => groups.push([item].into()),
        }
    }
    groups
}

/// The hash covers everything. The other two are compared first because they say more.
fn check_same_run(first: &Row, second: &Row) -> Result<(), ResultsError> {
    let settings = |row: &Row| -> [(&'static str, String); 3] {
        [
            ("seeds", row.seed.to_string()),
            ("shard counts", row.shard_count.to_string()),
            ("hashes", row.run.clone()),
        ]
    };
    match settings(first).into_iter().zip(settings(second)).find(|(a, b)| a != b) {
        Some(((setting, first), (_, second))) => {
            Err(ResultsError::Mismatch { setting, first, second })
        }
        None => Ok(()),
    }
}

fn add(sum: &mut Row, row: Row) -> Result<(), ResultsError> {
    if let Some(&shard) = sum.shards.intersection(&row.shards).next() {
        return Err(ResultsError::RepeatedShard { shard, count: sum.shard_count });
    }
    sum.counts = sum.counts.checked_add(row.counts).ok_or(ResultsError::Overflow)?;
    sum.shards.extend(row.shards);
    sum.interrupted |= row.interrupted;
    sum.decode_time = sum.decode_time.saturating_add(row.decode_time);
    sum.elapsed = sum.elapsed.saturating_add(row.elapsed);
    Ok(())
}
