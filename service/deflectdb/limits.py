"""The stated limits, all well above real use. docs/reference/api.md lists them."""

MB = 1024 * 1024

FILE_BYTES = 100 * MB
REQUEST_BYTES = 500 * MB  # of several files at once
FILES_PER_REQUEST = 1_000
UNPACKED_BYTES = 500 * MB  # of a workbook, or of one file in a zipped bundle
WORKBOOK_CELLS = 10_000_000
WORKBOOK_TEXT_BYTES = 64 * MB  # a text that many cells repeat counts once
WORKBOOK_SECONDS = 60
COLUMNS = 2_000
JSON_BYTES = 100 * MB
JSON_DEPTH = 32
JSON_VALUES = 3_000_000  # in a request, apart from lists of readings
JSON_CONTAINERS = 750_000  # objects and lists, likewise
READINGS = 2_000_000
ROWS = 3 * READINGS  # of any kind, in a file
READINGS_FROM_FILES = 200_000_000  # in all the records of a request
READINGS_READ_AGAIN = 10_000_000  # from files that a request has already read in another way
SPECIMENS_PER_REQUEST = 5_000
TABLE_ROWS = 100_000  # down to the last filled row of a table of tests
RECORDS_PER_SPECIMEN = 200
RECORDS_PER_BATCH = 5_000  # of stored specimens
LAYERS = 100
SPANS = 10
PUBLISHED_RESULTS = 5_000
LARGEST_ID = 2**31 - 1

# Bodies and replies on their way, in each worker.
TRANSFERS = 256  # of one address
TRANSFER_BYTES = 4_000 * MB  # likewise
SLOWEST_BYTES_A_SECOND = 4 * 1024

# Routes that compute are open to everyone.
OPEN_JSON_BYTES = 1 * MB
PREDICTED_LOADS = 2_000
LEVELS = 100
SCORED_POINTS = 2_000_000
POINTS_CALIBRATED_ALONE = 500_000  # from which a worker runs one calibration at a time, for its memory
FITTED_PARAMETERS = 8
FITTING_EFFORT = 30_000_000_000  # evaluations × points × terms
CSV_ROWS = 200_000
