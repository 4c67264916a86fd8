name: Test and package

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 24, cache: npm }
      - uses: actions/setup-python@v5
        with: { python-version: "3.10" }
      - run: sudo apt-get update && sudo apt-get install -y sox xvfb
      # The corpus is not in this repository. With CI unset, its tests report themselves skipped.
      - run: env -u CI npm test

  package:
    needs: test
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 24, cache: npm }
      - run: npm run installers
        env:
          # A deb must name a home page.
          PATCHBAY_HOMEPAGE: ${{ github.server_url }}/${{ github.repository }}
      - uses: actions/upload-artifact@v4
        with:
          name: patchbay-${{ matrix.os }}
          if-no-files-found: error
          path: |
            out/*.AppImage
            out/*.deb
            out/*.dmg
            out/*.exe
