"""A table of tests as one upload: its rows, and the sheets or files of their curves, stored together or not at all."""
