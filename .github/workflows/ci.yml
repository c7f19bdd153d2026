name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  run:
    runs-on: ubuntu-latest
    # Debian, whose packages .ci/run installs.
    container: rust:1.95-bookworm
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v4
        with:
          # The released commits' own tests are taken from the history.
          fetch-depth: 0
      - name: Set up
        run: |
          git config --global --add safe.directory "$GITHUB_WORKSPACE"
          apt-get update -qq && apt-get install -qq -y python3-venv python3-dev
          rustup component add clippy rustfmt
      - run: .ci/run
