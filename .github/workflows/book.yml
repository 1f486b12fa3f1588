# Checks each change, and publishes the book from the default branch.
# In the repository's settings, under Pages, the source must be "GitHub Actions".
name: Check and publish

on:
  push:
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    env:
      # The runner has Chrome, while Ubuntu's package of Chromium is a snap.
      POLYLAB_CHROMIUM: google-chrome
      PUBLISHES: ${{ github.event_name != 'pull_request' && github.ref_name == github.event.repository.default_branch }}
    outputs:
      publishes: ${{ env.PUBLISHES }}
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - run: .ci/run
      - name: Build the book
        if: env.PUBLISHES == 'true'
        run: .venv/bin/polylab book book --pdf --repository "$GITHUB_SERVER_URL/$GITHUB_REPOSITORY" --ref "$GITHUB_REF_NAME"
      - if: env.PUBLISHES == 'true'
        uses: actions/upload-pages-artifact@v3
        with:
          path: book

  publish:
    needs: check
    if: needs.check.outputs.publishes == 'true'
    runs-on: ubuntu-latest
    concurrency: pages
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - id: deployment
        uses: actions/deploy-pages@v4
