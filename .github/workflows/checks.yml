# Run all that a change must pass.
name: Checks

on: [push, pull_request]

permissions:
  contents: read

jobs:
  checks:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      # .ci/run would install Graphviz itself, but here it does not run as root.
      - run: sudo apt-get update -qq && sudo apt-get install -y -qq graphviz
      - run: .ci/run
