"""The chosen columns to a curve in kN and mm. `reading.read_curve` takes a file through all the steps."""
