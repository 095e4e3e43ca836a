name: firmware

on: [push, pull_request]

jobs:
  firmware:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - name: Install wtasm
        env:
          # Set this repository variable to the Git URL that you got wtasm from.
          WTASM_GIT: ${{ vars.WTASM_GIT }}
        run: cargo install --locked --git "${WTASM_GIT:?set the repository variable WTASM_GIT}" wtasm
      - run: wtasm build --deny warnings --message-format github
      - run: wtasm check --deny warnings --message-format github
      - run: wtasm test --message-format github --junit build/junit.xml --coverage build/lcov.info
      - run: wtasm size --markdown >> "$GITHUB_STEP_SUMMARY"
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: firmware
          path: build
