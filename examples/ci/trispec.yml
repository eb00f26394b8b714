# Copy to .github/workflows/. It expects trispec as a git submodule in vendor/trispec, which pins
# its commit. That commit's constraints.txt pins the libraries.
name: trispec
on: [push, pull_request]
permissions:
  contents: read
jobs:
  gate:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v6
        with:
          submodules: true
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - run: pip install -c vendor/trispec/constraints.txt ./vendor/trispec
      # Build your counter here, if it needs that.
      - run: trispec check --junit trispec.xml --html trispec.html
      - uses: actions/upload-artifact@v6
        if: always()
        with:
          name: trispec
          include-hidden-files: true
          path: |
            trispec.xml
            trispec.html
            .trispec/
