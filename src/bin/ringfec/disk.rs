//! Telling the file system how much is about to be written.

use std::fs::File;

/// Allocates the blocks of a large write in one step, without changing the file's length.
///
/// Left alone, ext4 accounts for each block by itself, which takes as long as copying its bytes.
/// Other file systems are not told: for some it costs a round trip, or their compression.
#[cfg(target_os = "linux")]
pub fn announce_write(file: &File, bytes: usize) {
    use rustix::fs::{FallocateFlags, FsWord, fallocate, fstatfs, tell};

    const EXT4_MAGIC: FsWord = 0xEF53;
    const LARGE_WRITE: usize = 256 << 10;

    if bytes >= LARGE_WRITE && fstatfs(file).is_ok_and(|system| system.f_type == EXT4_MAGIC) {
        // If there is no room, the write itself will say so.
        let _ = tell(file).map(|at| fallocate(file, FallocateFlags::KEEP_SIZE, at, bytes as u64));
    }
}

#[cfg(not(target_os = "linux"))]
pub fn announce_write(_: &File, _: usize) {}
