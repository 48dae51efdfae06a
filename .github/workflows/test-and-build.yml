name: Test and build

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

env:
  LINUX_PACKAGES: >-
    libegl1 libgl1 libglib2.0-0 libdbus-1-3 libfontconfig1 libxkbcommon0 fonts-dejavu-core poppler-utils
    libxcb-cursor0 libxcb-icccm4 libxcb-image0 libxcb-keysyms1 libxcb-randr0 libxcb-render-util0
    libxcb-shape0 libxcb-xkb1 libxkbcommon-x11-0

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
          cache: pip
      - name: Install Qt's system libraries
        if: runner.os == 'Linux'
        run: sudo apt-get update && echo "$LINUX_PACKAGES" | xargs sudo apt-get install -y
      - run: python -m pip install -e ".[test,lint]"
      - name: Check style, types and imports
        if: runner.os == 'Linux'
        run: ruff check . && ruff format --check . && mypy && lint-imports
      # The tests on public field data skip themselves here.
      - run: python -m pytest -n auto

  build:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
          cache: pip
      - name: Install Qt's system libraries
        if: runner.os == 'Linux'
        run: sudo apt-get update && echo "$LINUX_PACKAGES" | xargs sudo apt-get install -y
      - run: python -m pip install ".[build]"
      - run: python packaging/build.py
      - name: Use the wheel and the built folder
        run: python packaging/check_installs.py --way wheel --way frozen
      # An artifact keeps neither links nor the permission to run, but a tar file does.
      - name: Pack the folder
        run: tar -czf lithostep-${{ runner.os }}.tar.gz -C dist lithostep
      - uses: actions/upload-artifact@v5
        with:
          name: lithostep-${{ runner.os }}
          path: lithostep-${{ runner.os }}.tar.gz
          if-no-files-found: error
          retention-days: 7
