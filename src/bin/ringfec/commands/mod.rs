//! The commands, each with its options.

mod bench;
mod choose;
mod command;
mod corrupt;
mod decode;
mod encode;
mod identify;
mod info;
mod merge;
mod shards;
mod sim;

pub use command::Command;
