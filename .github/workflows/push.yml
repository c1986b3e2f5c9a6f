name: Push

on:
  push:
  pull_request:

permissions:
  contents: read

concurrency:
  group: push-${{ github.ref }}
  cancel-in-progress: true

jobs:
  smoke:
    runs-on: ubuntu-latest
    container: node:20-bookworm
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - name: Restore the builds
        uses: actions/cache@v4
        with:
          path: build/cache
          key: builds-smoke-${{ hashFiles('hdl/**', 'src/cosim/**', 'tb/*/bench.ts') }}
      - name: Restore the default branch's coverage
        uses: actions/cache/restore@v4
        with:
          path: build/baseline
          key: baseline-${{ github.sha }}
          restore-keys: baseline-
      - run: make regress
      - name: Check coverage
        if: ${{ !cancelled() }}
        run: make coverage BASELINE="$(test ! -d build/baseline || echo build/baseline)"
      - name: Show the summary
        if: ${{ !cancelled() }}
        run: |
          cp -rL build/regress/latest build/artefact
          cat build/artefact/summary.md >> "$GITHUB_STEP_SUMMARY"
      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() }}
        with:
          name: smoke-regression
          path: build/artefact
      - name: Make this coverage the baseline
        id: baseline
        if: github.ref_name == github.event.repository.default_branch
        run: mkdir -p build/baseline && cp build/artefact/coverage.json build/baseline/
      - uses: actions/cache/save@v4
        if: steps.baseline.outcome == 'success'
        with:
          path: build/baseline
          key: baseline-${{ github.sha }}

  lint-and-test:
    runs-on: ubuntu-latest
    container:
      image: node:20-bookworm
      options: --init
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: make lint
      - run: make test
        if: ${{ !cancelled() }}
