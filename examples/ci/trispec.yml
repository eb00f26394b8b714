# Copy to .github/workflows/, and set TRISPEC to where you keep trispec: a git URL, a wheel or a path.
name: trispec
on: [push, pull_request]
permissions:
  contents: read
jobs:
  gate:
    runs-on: ubuntu-latest
    env:
      TRISPEC: ./vendor/trispec
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: pip install "$TRISPEC"
      # Build your counter here.
      - run: trispec check --junit trispec.xml --html trispec.html
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: trispec
          include-hidden-files: true
          path: |
            trispec.xml
            trispec.html
            .trispec/
