# Publishes the browser edition, when started by hand under Actions.
# First set Settings → Pages → Source to GitHub Actions.
name: Pages

on:
  workflow_dispatch:
    inputs:
      lessons:
        description: The lessons, as in "1 2 7"; all of them if empty
      corpora:
        description: Corpora to copy into the site, as in "ewt pud"; mind their licences

permissions:
  contents: read

concurrency: pages

jobs:
  build:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.13"
      - run: pip install -e ".[site]"
      - run: autograder site _site $LESSONS ${CORPORA:+--corpora $CORPORA}
        env:
          LESSONS: ${{ inputs.lessons }}
          CORPORA: ${{ inputs.corpora }}
      - uses: actions/upload-pages-artifact@v3
        with:
          path: _site

  deploy:
    needs: build
    runs-on: ubuntu-latest
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.pages.outputs.page_url }}
    steps:
      - id: pages
        uses: actions/deploy-pages@v4
