"""Series as folders on disk: a `series.json` with the files that it names. docs/reference/bundles.md has the format."""

BUNDLE = "series.json"
CONTENTS = "contents.json"  # of an export of some series, which has no manifest
MANIFEST = "ledger.json"
MANIFEST_FORMAT = 2
SNAPSHOT = "snapshot.json"
