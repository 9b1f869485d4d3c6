"""A series' paper: pasted as BibTeX, given back as BibTeX, and told to search engines."""

import json
import re

import pytest
from pybtex.database import parse_string
from sqlalchemy import text

import deflectdb
from deflectdb.errors import Invalid
from deflectdb.readers.bibtex import read_bibtex
from deflectdb.transfer.collections import catalogue
from deflectdb.transfer.seeds import seed
from tests.support.beams import series

pytestmark = pytest.mark.sqlite_only

ENTRY = r"""@Article{key,
  author = {R{\"u}sch, H. and G. Rehm and {BMCS group} and others},
  title = "Synthetic {FRP} beams at 50% \& more", journal = {Tests}, volume = 3, number = {2}, pages = {1--9},
  month = jan, year = {1963}, doi = {10.1000/a\_b}}"""


def dataset(app, path):
    found = re.search(r'ld\+json">(.*?)</script>', app.test_client().get(path).text)
    return found and json.loads(found[1])


def test_a_pasted_entry_is_stored_and_cited_and_the_licence_stays_apart(lab):
    paper = lab.post("/uploads/bibtex", {"bibtex": ENTRY}, 200)
    assert {name: paper[name] for name in ("authors", "title", "year", "venue", "doi")} == {
        "authors": "Rüsch, H.; Rehm, G.; BMCS group et al.",
        "title": "Synthetic FRP beams at 50% & more",
        "year": 1963,
        "venue": "Tests 3(2), 1–9",
        "doi": "10.1000/a_b",
    }
    lab.post("/series", series(license="MIT", **paper))
    lab.post("/snapshots", {"name": "my paper"})
    cited, snapshot = parse_string(lab.send("GET", "/snapshots/my paper/bibtex").text, "bibtex").entries.values()
    assert [person.last_names for person in cited.persons["author"]] == [
        ["Rüsch"],
        ["Rehm"],
        ["{BMCS group}"],
        ["others"],
    ]
    assert cited.fields["year"] == "1963"
    assert [name for name, value in cited.fields.items() if "MIT" in value] == ["datalicense"]
    assert snapshot.fields["url"] == "http://localhost/snapshots/my%20paper"


@pytest.mark.parametrize(
    "pasted",
    [
        "Rehm 1963",
        ENTRY * 2,
        ENTRY[:-1],
        '@string{a = "x"}' + ENTRY,
        "@misc{a, year = 1963}",
        "@misc{a, title = nil}",
        "@misc{a, title = " + "{" * 5000,
    ],
    ids=range(7),
)
def test_what_is_not_one_whole_entry_is_refused(pasted):
    with pytest.raises(Invalid) as refused:
        read_bibtex(pasted)
    assert refused.value.errors[0]["field"] == "bibtex"


def test_all_that_is_shipped_has_its_authors_and_nothing_that_its_citation_lacks():
    fetched = [outline.series for one in catalogue.chosen("all") for outline in one.outlines.values()]
    for one in [*deflectdb.load().series, *fetched]:
        words = re.findall(r"\w+", " ".join(str(part or "") for part in (one.authors, one.title, one.year, one.venue)))
        assert one.authors and set(words) <= set(re.findall(r"\w+", one.citation)), one.name


def test_seeds_of_an_earlier_release_gain_their_papers(seeded, database):
    with database.write() as session:
        session.execute(text("UPDATE series SET authors = NULL, title = NULL, year = NULL, venue = NULL"))
    assert seed(database) == 0
    assert all(one["authors"] for one in seeded.every("/series"))


def test_only_public_pages_carry_a_dataset_and_its_text_stays_text(lab, app):
    name = "</script><b>A & B"
    lab.post("/series", series(name, authors="Rüsch, H.; Rehm, G.", license="CC-BY-4.0"))
    lab.post("/series", series("Secret", status="draft"))
    lab.post("/snapshots", {"name": "frozen"})
    found = dataset(app, "/series/1")
    assert (found["@type"], found["name"], len(found["creator"])) == ("Dataset", name, 2)
    assert found["license"] == "https://spdx.org/licenses/CC-BY-4.0"
    assert dataset(app, "/series/2") is None and dataset(app, f"/series/{10**30}") is None
    download = dataset(app, "/snapshots/frozen")["distribution"]["contentUrl"]
    assert app.test_client().get(download).data.startswith(b"PK")
    assert app.test_client().get("/snapshots/none").status_code == 404
