name: CI

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    # .ci/run installs Debian's packages.
    container: node:22-bookworm
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: denoland/setup-deno@v2
        with:
          deno-version: 2.9.6
      - run: bash .ci/run

  executable:
    runs-on: ubuntu-latest
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@v4
        with:
          # A post with no date takes that of its first commit.
          fetch-depth: 0
      - uses: denoland/setup-deno@v2
        with:
          deno-version: 2.9.6
      - run: deno install --frozen
      - run: deno task compile --strict
      - name: Smoke-test the executable
        run: deno test -A --no-check tests/executable.test.ts
        env:
          NOVABLOG_EXECUTABLE: dist/novablog
      - uses: actions/upload-artifact@v4
        with:
          name: novablog-linux-x64
          path: dist/novablog

  image:
    runs-on: ubuntu-latest
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@v4
      - name: Build the image and wait until it is healthy
        run: docker compose up --build --wait
      - run: curl --fail --silent --show-error --location --output /dev/null http://127.0.0.1:8080/
      - if: failure()
        run: docker compose logs
