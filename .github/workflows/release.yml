# NOT YET RUN. scripts/lint checks this file against its schema, but GitHub has never run it, and
# the code has been compiled only for Linux on x86-64. See docs/internals/releasing.md.
#
# Builds a wheel, an archive and a .vsix for each platform, and the source distribution. A tag
# gathers them in a draft release. Nothing goes to PyPI or to a marketplace.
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
    name: ${{ matrix.target }}
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        # Each runner has its target's processor, so it can run what it has built.
        include:
          - { target: x86_64-unknown-linux-gnu, runner: ubuntu-24.04 }
          - { target: aarch64-unknown-linux-gnu, runner: ubuntu-24.04-arm }
          - { target: x86_64-apple-darwin, runner: macos-15-intel }
          - { target: aarch64-apple-darwin, runner: macos-15 }
          - { target: x86_64-pc-windows-msvc, runner: windows-2025, suffix: .exe }
    env:
      TARGET: ${{ matrix.target }}
      BINARY: ltlskel${{ matrix.suffix }}
      # The binary then starts on a Windows that lacks the Visual C++ runtime.
      CARGO_TARGET_X86_64_PC_WINDOWS_MSVC_RUSTFLAGS: -C target-feature=+crt-static
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: "3.13"
      - uses: actions/setup-node@v6
        with:
          node-version: 24

      # On Linux this builds in a container with glibc 2.17, so the binary runs on old systems too.
      - name: Build the wheel
        uses: PyO3/maturin-action@v1
        with:
          target: ${{ matrix.target }}
          args: --release --out wheels
          manylinux: "2014"
          rust-toolchain: stable

      - name: Install the wheel and check the examples
        run: |
          python -m pip install --no-index wheels/*.whl
          ltlskel check examples/*.ltl examples/level-crossing.spectra

      - name: Check that the tag names this version
        if: github.ref_type == 'tag'
        run: test "$(ltlskel --version)" = "ltlskel ${GITHUB_REF_NAME#v}"

      - name: Check that wildcards are expanded
        if: runner.os == 'Windows'
        shell: cmd
        run: ltlskel check examples\arbiter-*.ltl

      - name: Pack the wheel's binary as an archive and as an extension
        run: |
          version=$(ltlskel --version | cut -d ' ' -f 2)
          name=ltlskel-$version-$TARGET
          mkdir -p dist "$name/editors"
          cp wheels/*.whl dist
          cp -R "$(command -v "$BINARY")" README.md LICENSE-* docs examples "$name"
          cp -R editors/nvim "$name/editors"
          if [[ $RUNNER_OS == Windows ]]; then
            python -m zipfile --create "dist/$name.zip" "$name"
          else
            tar -czf "dist/$name.tar.gz" "$name"
          fi
          (cd editors/vscode && npm ci --ignore-scripts)
          node editors/vscode/scripts/package.mjs --server "$name/$BINARY" --out "dist/$name.vsix" \
            --repository "$GITHUB_SERVER_URL/$GITHUB_REPOSITORY"

      - uses: actions/upload-artifact@v6
        with:
          name: ${{ matrix.target }}
          path: dist
          if-no-files-found: error

  sdist:
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: "3.13"
      - name: Build the source distribution
        uses: PyO3/maturin-action@v1
        with:
          command: sdist
          args: --out dist
          rust-toolchain: stable
      - name: Install from it and check an example
        run: |
          python -m pip install dist/*.tar.gz
          ltlskel check examples/traffic-light.ltl
      - uses: actions/upload-artifact@v6
        with:
          name: sdist
          path: dist
          if-no-files-found: error

  draft:
    if: github.ref_type == 'tag'
    needs: [build, sdist]
    runs-on: ubuntu-24.04
    timeout-minutes: 10
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v7
        with:
          path: dist
          merge-multiple: true
      - name: Gather the files in a draft release
        working-directory: dist
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: |
          sha256sum ltlskel-* >SHA256SUMS
          gh release create "$GITHUB_REF_NAME" --draft --verify-tag --generate-notes ltlskel-* SHA256SUMS
