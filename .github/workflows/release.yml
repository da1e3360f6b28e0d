# A tag such as v0.3.0 builds, tests and publishes. Run by hand, it stops short of publishing.
name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  wheel:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, ubuntu-24.04-arm, macos-latest, macos-15-intel, windows-latest]
        # One abi3 wheel serves every Python with a GIL. Free-threaded Python needs its own.
        python: ["3.10", "3.14t"]
    runs-on: ${{ matrix.os }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: ${{ matrix.python }}
      - uses: PyO3/maturin-action@v1
        with:
          # On Linux the build runs in a container, which has many Pythons.
          args: >-
            --release --locked --out dist
            --interpreter python${{ runner.os == 'Linux' && matrix.python || '' }}
          manylinux: auto
      - run: .ci/test-wheel dist/*.whl
      - if: matrix.python == '3.10'
        run: python -m pip install abi3audit && abi3audit --strict dist/*.whl
      - uses: actions/upload-artifact@v7
        with:
          name: dist-${{ matrix.os }}-${{ matrix.python }}
          path: dist

  musl:
    strategy:
      fail-fast: false
      matrix:
        arch: [x86_64, aarch64]
        python: [{ version: "3.10", tag: cp310-cp310 }, { version: "3.14t", tag: cp314-cp314t }]
    runs-on: ${{ matrix.arch == 'x86_64' && 'ubuntu-latest' || 'ubuntu-24.04-arm' }}
    steps:
      - uses: actions/checkout@v6
      - uses: PyO3/maturin-action@v1
        with:
          target: ${{ matrix.arch }}
          args: --release --locked --out dist --interpreter python${{ matrix.python.version }}
          manylinux: musllinux_1_2
      - name: Test the wheel on musl
        run: >-
          docker run --rm --volume "$PWD:/checkout" --workdir /checkout
          quay.io/pypa/musllinux_1_2_${{ matrix.arch }}
          sh -c 'PATH=/opt/python/${{ matrix.python.tag }}/bin:$PATH .ci/test-wheel dist/*.whl'
      - uses: actions/upload-artifact@v7
        with:
          name: dist-musl-${{ matrix.arch }}-${{ matrix.python.version }}
          path: dist

  sdist:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v6
      - uses: PyO3/maturin-action@v1
        with:
          command: sdist
          args: --out dist
      - name: Check that the tag is the package's version
        if: github.ref_type == 'tag'
        run: test -f "dist/conauto_rs-${GITHUB_REF_NAME#v}.tar.gz"
      - uses: actions/upload-artifact@v7
        with:
          name: dist-source
          path: dist

  publish:
    if: github.event_name == 'push'
    needs: [wheel, musl, sdist]
    runs-on: ubuntu-latest
    environment: release
    permissions:
      id-token: write # trusted publishing, so that no token is stored
    steps:
      - uses: actions/download-artifact@v8
        with:
          pattern: dist-*
          merge-multiple: true
          path: dist
      - uses: pypa/gh-action-pypi-publish@release/v1
