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
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.platform }}
          path: hensel-*.tar.gz

  publish:
    needs: [ci, binaries]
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
      - uses: actions/download-artifact@v5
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
