"""One record at a time: its envelope, the anomalies in its readings, and where its bars yield."""
