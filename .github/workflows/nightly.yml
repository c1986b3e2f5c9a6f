name: Nightly

on:
  schedule:
    - cron: '17 2 * * *'
  workflow_dispatch:
    inputs:
      seed:
        description: The base seed; the run's number by default

permissions:
  contents: read

jobs:
  shard:
    runs-on: ubuntu-latest
    container: node:20-bookworm
    timeout-minutes: 120
    strategy:
      fail-fast: false
      matrix:
        index: [1, 2, 3, 4]
    env:
      # New every night, and the same in every shard.
      SEED: ${{ inputs.seed || github.run_number }}
      SHARD: ${{ matrix.index }}/${{ strategy.job-total }}
    steps:
      - uses: actions/checkout@v4
      - name: Restore the builds
        uses: actions/cache@v4
        with:
          path: build/cache
          key: builds-full-${{ matrix.index }}-${{ hashFiles('hdl/**', 'src/cosim/**', 'tb/*/bench.ts') }}
      - run: make regress SUITE=full
      - run: cp -rL build/regress/latest build/artefact
        if: ${{ !cancelled() }}
      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() }}
        with:
          name: shard-${{ matrix.index }}
          path: build/artefact
          retention-days: 1

  report:
    needs: shard
    if: ${{ !cancelled() }}
    runs-on: ubuntu-latest
    container: node:20-bookworm
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: actions/download-artifact@v4
        with:
          pattern: shard-*
          path: build/shards
      - run: make compliance
      - run: make bugs
        if: ${{ !cancelled() }}
      - run: make merge FROM=build/shards
        if: ${{ !cancelled() }}
      - run: make coverage
        if: ${{ !cancelled() }}
      - name: Show the summary
        if: ${{ !cancelled() }}
        run: |
          cp -rL build/regress/latest build/artefact
          cat build/artefact/summary.md >> "$GITHUB_STEP_SUMMARY"
      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() }}
        with:
          name: full-regression
          path: build/artefact
