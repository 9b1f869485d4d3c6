"""Bytes to sheets of cells, or to named arrays. Binary formats are parsed in a child process."""
