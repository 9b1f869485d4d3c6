"""The downloadable collections of real tests, in memory."""

from ..settings import mirror
from ..transfer.bundles.exports import Found
from ..transfer.collections import catalogue
from ..transfer.collections.downloads import Host
from .tests import Tests


def fetch(name: str) -> Tests:
    """The tests of the collection `bmcs` or `espion`, or of `all`, as `deflectdb fetch` would store them.

    Their files are downloaded from raw.githubusercontent.com, or from DEFLECTDB_MIRROR, unless they are in the cache.
    """
    collections, host = catalogue.chosen(str(name)), Host(mirror())
    return Tests(
        Found(f"{collection.name}/{key}", series)
        for collection in collections
        for key, series in collection.read(list(collection.outlines), host.download).items()
    )
