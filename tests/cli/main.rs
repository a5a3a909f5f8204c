//! The `ringfec` program, run as a user runs it.

mod commands;
mod files;
mod formats;
mod graded;
mod identify;
mod layouts;
mod program;
mod reach;
mod recipes;
mod results;
mod shards;
mod shares;
mod sim;
mod surprises;
mod text;
mod vectors;
