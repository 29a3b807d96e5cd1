name: Build, test and release

on:
  pull_request:
  push:
    branches: [main]
    tags: ["v*"]

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 20 }
      - run: rustup update stable && bash .ci/run

  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          # The napi toolchain links against an old glibc, so that the binary loads on old systems too.
          - { target: x86_64-unknown-linux-gnu, host: ubuntu-latest, flags: --use-napi-cross }
          - { target: aarch64-unknown-linux-gnu, host: ubuntu-24.04-arm, flags: --use-napi-cross }
          - { target: x86_64-unknown-linux-musl, host: ubuntu-latest, flags: --cross-compile, image: "node:20-alpine" }
          - {
              target: aarch64-unknown-linux-musl,
              host: ubuntu-24.04-arm,
              flags: --cross-compile,
              image: "node:20-alpine",
            }
          - { target: x86_64-apple-darwin, host: macos-15-intel }
          - { target: aarch64-apple-darwin, host: macos-latest }
          - { target: x86_64-pc-windows-msvc, host: windows-latest }
    name: ${{ matrix.target }}
    runs-on: ${{ matrix.host }}
    defaults:
      run: { shell: bash }
    env:
      SUITES: __test__/trace/*.test.js __test__/tree/*.test.js __test__/robustness/*.test.js
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 20 }
      - run: rustup update stable && rustup target add ${{ matrix.target }}
      - if: matrix.image
        run: pipx install --include-deps cargo-zigbuild && echo "CARGO_ZIGBUILD_PYTHON_PATH=$(pipx environment --value PIPX_LOCAL_VENVS)/cargo-zigbuild/bin/python" >> "$GITHUB_ENV"
      - run: npm ci --ignore-scripts && npm ci --ignore-scripts --prefix __test__
      - run: node scripts/build.js --target ${{ matrix.target }} ${{ matrix.flags }}
      - if: ${{ !matrix.image }}
        run: node --test $SUITES
      - if: matrix.image
        run: docker run --rm --volume "$PWD:/project" --workdir /project ${{ matrix.image }} node --test $SUITES
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.target }}
          path: npm/native
          if-no-files-found: error

  publish:
    if: startsWith(github.ref, 'refs/tags/v')
    needs: [check, build]
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 20 }
      - uses: actions/download-artifact@v4
        with: { path: builds }
      - run: test "$GITHUB_REF_NAME" = "v$(node --print "require('./package.json').version")"
      - run: node scripts/stage-release.js release builds/*
      - name: Publish the platforms, then the package that needs them
        env:
          NPM_TOKEN: ${{ secrets.NPM_TOKEN }}
        run: |
          registry=$(npm config get registry)
          npm config set "${registry#https:}:_authToken" "$NPM_TOKEN"
          for folder in release/platforms/* release/main; do npm publish "./$folder" --access public; done
