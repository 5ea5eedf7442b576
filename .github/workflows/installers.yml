name: Installers

on:
  workflow_dispatch:
  push:
    tags: ['v*']

permissions:
  contents: read

jobs:
  package:
    strategy:
      fail-fast: false
      matrix:
        include:
          - os: windows-latest
            smoke: npm run smoke -- release/win-unpacked/Porefront.exe
          - os: macos-latest
            smoke: npm run smoke -- release/mac-arm64/Porefront.app/Contents/MacOS/Porefront
          # The runner forbids the user namespaces that Chromium's sandbox needs.
          - os: ubuntu-latest
            smoke: xvfb-run --auto-servernum npm run smoke -- release/linux-unpacked/porefront --no-sandbox
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 24
          cache: npm
      - run: npm ci
      - name: Build the installer, unsigned
        run: npm run package
        env:
          CSC_IDENTITY_AUTO_DISCOVERY: 'false'
      - name: Run a heap and a study in the packaged app
        run: ${{ matrix.smoke }}
      - uses: actions/upload-artifact@v4
        with:
          name: porefront-${{ runner.os }}
          if-no-files-found: error
          path: |
            release/*.exe
            release/*.dmg
            release/*.zip
            release/*.AppImage
            release/*.tar.gz
