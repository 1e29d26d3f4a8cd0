//! Runs the binary as its users do.
#![cfg(all(feature = "cli", unix))]

#[path = "../common/mod.rs"]
mod common;
mod data;
mod faults;
mod git;
mod gnu;
mod laws;
mod lines;
mod looks;
mod loose;
mod manual;
mod markdown;
mod numbers;
mod options;
mod readers;
mod reports;
mod search;
mod trees;
mod view;
