name: CI
on: [push, pull_request, workflow_dispatch]
permissions:
  contents: read

jobs:
  test-and-benchmark:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, windows-latest]
        node: [20, "lts/*"]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: ${{ matrix.node }}
      - run: npm ci
      - run: npm test
      - run: npm run build:cmake
      - if: runner.os == 'Linux'
        run: sudo apt-get update && sudo apt-get install -y fio fsmark liburing-dev mawk rclone time
      - run: npm run bench -- portable
      - uses: actions/upload-artifact@v4
        with:
          name: bench-${{ strategy.job-index }}-${{ matrix.os }}
          path: bench-results.json
