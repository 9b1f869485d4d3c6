"""The stated limits, all well above real use. docs/api.md lists them."""

MB = 1024 * 1024

FILE_BYTES = 100 * MB
REQUEST_BYTES = 500 * MB  # of several files at once
FILES_PER_REQUEST = 1_000
UNPACKED_BYTES = 500 * MB  # of a workbook, or of one file in a zipped bundle
WORKBOOK_CELLS = 10_000_000
WORKBOOK_SECONDS = 60
COLUMNS = 2_000
JSON_BYTES = 100 * MB
JSON_DEPTH = 32
READINGS = 2_000_000
SPECIMENS_PER_REQUEST = 5_000
RECORDS_PER_SPECIMEN = 200
LAYERS = 100
PUBLISHED_RESULTS = 5_000
LARGEST_ID = 2**31 - 1

# Routes that compute are open to everyone.
OPEN_JSON_BYTES = 1 * MB
PREDICTED_LOADS = 2_000
LEVELS = 100
SCORED_POINTS = 2_000_000
FITTED_PARAMETERS = 8
FITTING_EFFORT = 30_000_000_000  # evaluations × points × terms
CSV_ROWS = 200_000
