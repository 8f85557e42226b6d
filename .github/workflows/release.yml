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
          - { os: ubuntu-22.04, platform: x86_64-linux, program: hensel }
          - { os: ubuntu-22.04-arm, platform: aarch64-linux, program: hensel }
          - { os: windows-2025, platform: x86_64-windows, program: hensel.exe }
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v5
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal --no-self-update
      - name: Check that the tag names the workspace's version
        run: test "v$(cargo pkgid -p hensel | sed 's/.*[#@]//')" = "$GITHUB_REF_NAME"
      - run: cargo build --release --locked -p hensel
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
      - run: cargo publish --workspace --locked
        env:
          CARGO_REGISTRY_TOKEN: ${{ secrets.CARGO_REGISTRY_TOKEN }}
      - uses: actions/download-artifact@v5
        with:
          path: archives
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" --verify-tag --generate-notes archives/*
        env:
          GH_TOKEN: ${{ github.token }}
