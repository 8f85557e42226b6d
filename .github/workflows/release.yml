name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

env:
  RUSTUP_TOOLCHAIN: "1.95"

defaults:
  run:
    shell: bash

jobs:
  ci:
    uses: ./.github/workflows/ci.yml

  binaries:
    strategy:
      matrix:
        include:
          - { os: ubuntu-24.04, platform: x86_64-linux, program: hensel }
          - { os: ubuntu-24.04-arm, platform: aarch64-linux, program: hensel }
          - { os: windows-2025, platform: x86_64-windows, program: hensel.exe, flags: -C target-feature=+crt-static }
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v5
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal --no-self-update
      - name: Check that the tag names the workspace's version
        run: test "v$(cargo pkgid -p hensel | sed 's/.*[#@]//')" = "$GITHUB_REF_NAME"
      - run: cargo build --release --locked -p hensel
        env:
          # Windows gets a static C runtime, so that the binary needs no redistributable.
          RUSTFLAGS: ${{ matrix.flags }}
      - name: Archive
        run: |
          folder="hensel-$GITHUB_REF_NAME-${{ matrix.platform }}"
          mkdir "$folder"
          cp "target/release/${{ matrix.program }}" README.md LICENSE-* "$folder"
          tar czf "$folder.tar.gz" "$folder"
      - uses: actions/upload-artifact@v6
        with:
          name: ${{ matrix.platform }}
          path: hensel-*.tar.gz

  wheels:
    strategy:
      matrix:
        include:
          - { os: ubuntu-24.04, target: x86_64-unknown-linux-gnu }
          - { os: ubuntu-24.04-arm, target: aarch64-unknown-linux-gnu }
          - { os: macos-15, target: universal2-apple-darwin }
          - { os: windows-2025, target: x86_64-pc-windows-msvc }
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - uses: PyO3/maturin-action@v1
        with:
          target: ${{ matrix.target }}
          args: --release --locked --out dist
          manylinux: "2_28"
          rust-toolchain: ${{ env.RUSTUP_TOOLCHAIN }}
      - name: Install the wheel and decode
        run: |
          python -m pip install dist/*.whl
          python -c "import hensel_codes as hc; assert hc.Code('GF(5)', 4, 2).decode([1, 1, 1, 0])"
      - uses: actions/upload-artifact@v6
        with:
          name: python-${{ matrix.target }}
          path: dist/*

  source:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal --no-self-update
      - run: cargo xtask sdist
      - uses: actions/upload-artifact@v6
        with:
          name: python-source
          path: target/wheels/source/*

  publish-python:
    needs: [ci, binaries, wheels, source]
    runs-on: ubuntu-24.04
    permissions:
      id-token: write
    steps:
      - uses: actions/download-artifact@v7
        with:
          pattern: python-*
          path: dist
          merge-multiple: true
      - uses: pypa/gh-action-pypi-publish@release/v1
        with:
          skip-existing: true

  publish:
    needs: [ci, binaries, wheels, source]
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v5
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal --no-self-update
      # New crates wait ten minutes each for their turn. Running the job again resumes.
      - run: cargo xtask publish --registry crates-io
        env:
          CARGO_REGISTRY_TOKEN: ${{ secrets.CARGO_REGISTRY_TOKEN }}
      - uses: actions/download-artifact@v7
        with:
          path: archives
          merge-multiple: true
      - name: Attach the archives to the release
        run: |
          gh release view "$GITHUB_REF_NAME" >/dev/null ||
            gh release create "$GITHUB_REF_NAME" --verify-tag --generate-notes
          gh release upload "$GITHUB_REF_NAME" --clobber archives/*
        env:
          GH_TOKEN: ${{ github.token }}
