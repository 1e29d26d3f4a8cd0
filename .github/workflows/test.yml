name: Test

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  linux:
    runs-on: ubuntu-24.04
    # The tests compare with the tools of Debian 12 and run as root, and each new Rust brings new lints.
    container:
      image: rust:1.95-bookworm
      options: --init
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - run: rustup component add clippy rustfmt
      - run: .ci/run

  # The optimised program takes as long to build as all the checks above, so it has a job of its own.
  release:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - run: cargo build --locked --release
      - run: python3 packaging/smoke.py target/release/bitdiff
      - name: Check that each reader of data builds alone
        env:
          RUSTFLAGS: -D warnings
        run: for feature in yaml toml xml; do cargo check --locked --no-default-features --features $feature; done

  # The command's own tests need GNU's tools, so the smoke test stands in for them.
  other-systems:
    strategy:
      fail-fast: false
      matrix:
        system: [macos-15, windows-2025]
    runs-on: ${{ matrix.system }}
    steps:
      - name: Keep the line ends of the snapshots
        run: git config --global core.autocrlf false
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: "3.13"
      - run: rustup update stable --no-self-update
      - run: cargo test --locked --lib --test library
      - run: cargo install --locked --debug --path .
      - run: python3 packaging/smoke.py bitdiff

  oldest-rust:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - name: Install the Rust that Cargo.toml names
        run: |
          version=$(cargo metadata --no-deps --format-version 1 | jq --raw-output '.packages[0].rust_version')
          rustup toolchain install "$version" --profile minimal
          rustup override set "$version"
      - run: cargo test --locked --lib --test library
      - run: cargo install --locked --debug --path .
      - run: python3 packaging/smoke.py bitdiff
