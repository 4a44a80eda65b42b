name: Tests

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: tests-${{ github.ref }}
  cancel-in-progress: ${{ github.event_name == 'pull_request' }}

env:
  # The files from real producers are not in the repository, so their tests are skipped here.
  OPENPMD_TEST_DATA: none

jobs:
  tests:
    name: ${{ matrix.versions }} versions on Python ${{ matrix.python }}
    runs-on: ubuntu-latest
    timeout-minutes: 30
    strategy:
      fail-fast: false
      matrix:
        include:
          - {python: "3.11", versions: Lowest, command: .ci/run .ci/lowest}
          - {python: "3.11", versions: Newest, command: .ci/run}
          - {python: "3.14", versions: Newest, command: .ci/run}
    container:
      image: python:${{ matrix.python }}-bookworm
      # Some tests end a process and wait for its children to go, which needs an init process.
      options: --init --shm-size=1g
    steps:
      - uses: actions/checkout@v5
        with:
          fetch-depth: 0 # tests/compat takes an earlier release from the history.
          persist-credentials: false
      - name: Let root read the checkout, which belongs to the runner's user
        run: git config --system --add safe.directory "$GITHUB_WORKSPACE"
      # Without arguments, .ci/run installs Debian's tools and runs `make lint test`.
      - run: ${{ matrix.command }}
