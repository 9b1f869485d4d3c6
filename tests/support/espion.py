"""Espion's 211 real beams, read in place from the reference data. Their tests need `needs_shared`."""

from functools import cache

from deflectdb.library.tests import Tests
from deflectdb.transfer.bundles.exports import Found
from deflectdb.transfer.collections import catalogue
from tests.support.shared import SHARED, expected


@cache
def espion_tests():
    """What `deflectdb.fetch("espion")` gives, with no mirror, cache or database."""
    espion = catalogue.collection("espion")
    read = espion.read(list(espion.outlines), lambda sources: [SHARED / "espion" / one.file for one in sources])
    return Tests(Found(key, series) for key, series in read.items())


def espion_number(specimen):
    """The beam's number in the workbook."""
    return int(specimen.records[0].source_figure.rpartition(" ")[2])


def espion_expected():
    """Each specimen of `espion_tests`, with its row of a separate implementation's ratios."""
    rows = {int(row["number"]): row for row in expected("espion.csv")}
    return [(one, rows[espion_number(one)]) for series in espion_tests().series for one in series.specimens]
