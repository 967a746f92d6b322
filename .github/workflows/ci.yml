name: Test and package

on:
  push:
  pull_request:

permissions:
  contents: read

jobs:
  package:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: ubuntu-latest, formats: deb AppImage }
          - { os: macos-latest, formats: "dmg:x64 dmg:arm64" }
          - { os: windows-latest, formats: "nsis:x64" }
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 24
          cache: npm
      - name: Let Electron start its sandbox
        if: runner.os == 'Linux'
        run: sudo sysctl -w kernel.apparmor_restrict_unprivileged_userns=0
      - name: Let the older compilers run
        if: runner.os == 'macOS'
        run: softwareupdate --install-rosetta --agree-to-license
      - name: Check that the Windows scenarios will not be skipped
        if: runner.os == 'Windows'
        run: gcc --version
      - name: Check and test
        run: .ci/run
        env:
          HAFT_INSTALL_ELECTRON: 1
      - name: Package
        run: npm run package -- ${{ matrix.formats }} --config.extraMetadata.homepage="$GITHUB_SERVER_URL/$GITHUB_REPOSITORY"
      - uses: actions/upload-artifact@v4
        with:
          name: haft-${{ runner.os }}
          if-no-files-found: error
          path: |
            release/*.exe
            release/*.dmg
            release/*.deb
            release/*.AppImage
      - uses: actions/upload-artifact@v4
        if: failure()
        with:
          name: test-results-${{ runner.os }}
          path: test-results
