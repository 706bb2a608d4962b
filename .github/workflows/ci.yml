name: CI
on: [push, pull_request, workflow_dispatch]
permissions:
  contents: read

jobs:
  source:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, windows-latest]
        node: [20, "lts/*"]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: ${{ matrix.node }}
      - run: npm ci
      - run: npm test
      - run: npm run test:sweeps
      - run: npm run build:cmake
      - run: npm run bench -- portable
      - uses: actions/upload-artifact@v4
        with:
          name: bench-${{ strategy.job-index }}-${{ matrix.os }}
          path: bench-results.json

  tarball:
    runs-on: ubuntu-24.04
    # Debian's clang-format, since another version formats differently.
    container: node:20-bookworm
    steps:
      - uses: actions/checkout@v4
      - uses: mamba-org/setup-micromamba@v2
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: node scripts/debian.js clang-format liburing-dev libfuse3-dev
      - run: npm ci
      - run: npm run lint
      - run: npm run release
      - run: npx esbuild test/tarball/hashes.ts --bundle --platform=node --external:fastfill --outfile=hashes.js
      - run: cp test/tarball/windows.ps1 test/tarball/windows.cmd .
      - uses: actions/upload-artifact@v4
        with:
          name: tarball
          path: |
            fastfill-*.tgz
            hashes.js
            windows.ps1
            windows.cmd

  on-linux:
    needs: tarball
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, ubuntu-24.04-arm]
        image: ["node:22-alpine", "rockylinux:8"]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/download-artifact@v4
        with:
          name: tarball
      - env:
          IMAGE: ${{ matrix.image }}
        run: |
          docker run --rm -v "$PWD:/work" -w /work -e FASTFILL_ENGINE=native "$IMAGE" sh -ec '
            command -v node || dnf -y module install nodejs:22
            npm install ./fastfill-*.tgz
            npx fastfill --info
            node hashes.js
            npx fastfill big.txt 1GB --line hello
            test "$(yes hello | head -c 1000000000 | sha256sum)" = "$(sha256sum < big.txt)"'

  on-windows:
    needs: tarball
    strategy:
      fail-fast: false
      matrix:
        os: [windows-latest, windows-11-arm]
    runs-on: ${{ matrix.os }}
    env:
      FASTFILL_ENGINE: native
    steps:
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - uses: actions/download-artifact@v4
        with:
          name: tarball
      - shell: bash
        run: npm install ./fastfill-*.tgz && npm install --global ./fastfill-*.tgz && node hashes.js
      - shell: powershell
        run: ./windows.ps1
      - shell: pwsh
        run: ./windows.ps1
      - shell: cmd
        run: windows.cmd

  attach:
    if: startsWith(github.ref, 'refs/tags/')
    needs: [source, on-linux, on-windows]
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          name: tarball
      # A draft, so that publishing stays the owner's choice.
      - env:
          GH_TOKEN: ${{ github.token }}
        run: gh release create "$GITHUB_REF_NAME" --repo "$GITHUB_REPOSITORY" --draft --notes '' ./fastfill-*.tgz
