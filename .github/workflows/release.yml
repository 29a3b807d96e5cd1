name: Build, test and release

on:
  pull_request:
  push:
    branches: [main]
    tags: ["v*"]

permissions:
  contents: read

defaults:
  run: { shell: bash }

jobs:
  check:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-node@v6
        with: { node-version: 20 }
      - run: rustup update --no-self-update stable
      - run: bash .ci/run

  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { target: x86_64-unknown-linux-gnu, host: ubuntu-24.04 }
          - { target: x86_64-unknown-linux-musl, host: ubuntu-24.04 }
          - { target: aarch64-unknown-linux-gnu, host: ubuntu-24.04-arm }
          - { target: aarch64-unknown-linux-musl, host: ubuntu-24.04-arm }
          - { target: x86_64-apple-darwin, host: macos-15-intel }
          - { target: aarch64-apple-darwin, host: macos-15 }
          - { target: x86_64-pc-windows-msvc, host: windows-2025 }
    name: ${{ matrix.target }}
    runs-on: ${{ matrix.host }}
    env:
      # The compiler that scripts/counts fits.
      RUSTUP_TOOLCHAIN: 1.95.0
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-node@v6
        with: { node-version: 20 }
      - if: runner.os == 'Linux'
        uses: actions/setup-python@v6
        with: { python-version: "3.12" }
      - if: runner.os == 'Linux'
        run: pip install -r scripts/requirements.txt
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal --no-self-update --target ${{ matrix.target }}
      - run: node scripts/build-platform.js ${{ matrix.target }}
      - run: node scripts/test-platform.js ${{ matrix.target }}
      - uses: actions/upload-artifact@v7
        with:
          name: ${{ matrix.target }}
          path: npm/native
          if-no-files-found: error

  publish:
    if: startsWith(github.ref, 'refs/tags/v')
    needs: [check, build]
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-node@v6
        with: { node-version: 20 }
      - uses: actions/download-artifact@v8
        with: { path: builds }
      - run: test "$GITHUB_REF_NAME" = "v$(node --print "require('./package.json').version")"
      - run: node scripts/stage-release.js release builds/*
      - name: Publish the platforms, then the package that needs them
        env:
          NPM_TOKEN: ${{ secrets.NPM_TOKEN }}
        run: |
          registry=$(npm config get registry)
          npm config set "${registry#https:}:_authToken" "$NPM_TOKEN"
          for folder in release/platforms/* release/main; do
            # A second try goes on where the first stopped.
            name=$(node --print "require('./$folder/package.json').name")
            if [[ $(npm view "$name@${GITHUB_REF_NAME#v}" version 2>/dev/null) ]]; then continue; fi
            npm publish "./$folder" --access public
          done
