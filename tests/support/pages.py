"""Helpers for browser tests."""

import re


def refused_only(page):
    """The browser logs each 4xx answer as an error, even one that the page expects."""
    page.faults[:] = [fault for fault in page.faults if not re.search(r"status of 4\d\d", fault)]
