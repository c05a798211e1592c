# Builds the wheels, the command and the source archive, and attaches them to the run. It publishes nothing.
name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  build:
    name: ${{ matrix.name }}
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        include:
          - { name: macos-arm64, runner: macos-15 }
          - { name: macos-x86_64, runner: macos-15-intel }
          - { name: windows-x86_64, runner: windows-2025 }
          - { name: linux-x86_64, runner: ubuntu-24.04 }
          - { name: linux-arm64, runner: ubuntu-24.04-arm }
    env:
      NAME: glyphfair-${{ matrix.name }}
    steps:
      # The studio's page and the templates are compiled in, and must keep their line ends.
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: "3.13"
      - name: Install Rust
        # On Linux the wheel is built in a container, which installs its own.
        if: runner.os != 'Linux'
        run: rustup toolchain install stable --profile minimal --no-self-update && rustup default stable
      - name: Build the wheel, and smooth a font with it
        # Its settings are in pyproject.toml.
        run: python -m pip install "cibuildwheel~=3.2" && python -m cibuildwheel --output-dir dist
      - name: Take the command out of the wheel, and smooth a font with it
        run: |
          python -m zipfile --extract dist/*.whl unpacked
          mkdir "$NAME"
          cp unpacked/*.data/scripts/glyphfair* README.md "$NAME"
          chmod +x "$NAME"/glyphfair*
          "$NAME/glyphfair" smooth testdata/family -o Smooth
          "$NAME/glyphfair" smooth Smooth --in-place --fair
          "$NAME/glyphfair" smooth Smooth --check --fair
          # An artifact loses the permission to run, so the command goes into an archive.
          if [ "$RUNNER_OS" = Windows ]; then
            python -m zipfile --create "dist/$NAME.zip" "$NAME"
          else
            tar -czf "dist/$NAME.tar.gz" "$NAME"
          fi
      - uses: actions/upload-artifact@v6
        with:
          name: ${{ env.NAME }}
          path: dist
          if-no-files-found: error

  source:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - run: pipx run build --sdist
      - uses: actions/upload-artifact@v6
        with:
          name: glyphfair-source
          path: dist
          if-no-files-found: error
