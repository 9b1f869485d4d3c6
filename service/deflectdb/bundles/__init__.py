"""Series as folders on disk: a `series.json` with the files that it names. docs/data.md has the format."""

BUNDLE = "series.json"
LEDGER = "ledger.json"
