name: CI

on:
  push:
    branches: [main]
  pull_request:

jobs:
  test:
    strategy:
      matrix:
        os: [ubuntu-24.04, windows-latest]
        python: ['3.9', 3.10]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4 # the default depth will do
      - uses: ./.github/actions/setup

      - name: Test
        run: |
          ./gradlew check \
            --no-daemon

      - name: Coverage
        uses: 'codecov/codecov-action@v5'
        with:
          # Written by the jacoco task
          files: build/reports/jacoco.xml
          # plugins: gcov
          token: ${{ secrets.CODECOV_TOKEN }}

      - uses: docker/build-push-action@v6
        with:
          file: Dockerfile.test # not Codecov's input
