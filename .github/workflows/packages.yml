name: Packages

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        system: [ubuntu-24.04, macos-15, macos-15-intel, windows-2025]
    runs-on: ${{ matrix.system }}
    steps:
      - name: Keep the line ends of the scripts
        run: git config --global core.autocrlf false
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: "3.13"
      - run: rustup update stable --no-self-update
      - run: packaging/build
      - name: Install the wheel, which must have the tag's version
        run: python3 -m pip install --no-index --find-links target/dist "bitdiff==${GITHUB_REF_NAME#v}"
      - run: python3 packaging/smoke.py bitdiff
      - uses: actions/upload-artifact@v6
        with:
          name: packages-${{ matrix.system }}
          path: target/dist/
          if-no-files-found: error
