"""Whatever two labs write, its export restores whole, and nothing private shows meanwhile."""

import os
import tempfile
from contextlib import ExitStack
from itertools import count
from pathlib import Path

import pytest
from hypothesis import Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, rule, run_state_machine_as_test
from sqlalchemy import func, select

from deflectdb.app import create_app
from deflectdb.store import keys
from deflectdb.store.tables import HistoryEntry
from tests.support.beams import POINT, STEEL, layer, record, series, specimen
from tests.support.client import Client
from tests.support.everything import by_original
from tests.support.files import CSV

LAB, PICK = st.integers(0, 1), st.integers(0, 99)
NAME = st.sampled_from(["Series 1", "series 1", "../Träger 李", "=1+1"])
OPENNESS = st.sampled_from(
    [
        {"status": "published"},
        {"status": "draft"},
        {"status": "draft", "release_date": "2020-01-01"},
        {"release_date": "2999-01-01"},
    ]
)
RECORD_CHANGES = st.sampled_from(
    [
        {"corrections": {"add_load_kn": 0.5}, "accepted_checks": ["seating"]},
        {"load_kn": [0, 0.1 + 0.2, 41], "deflection_mm": [0, 1e-7, 2]},
        {"load_kn": [], "deflection_mm": []},
        {"history": "reloading", "tested_on": "2026-03-14", "notes": ""},
        {"loading": {"position_mm": 900}, "gauge_position_mm": 1000, "source": "logger"},
    ]
)
SUSTAINED = record(
    history="sustained", sustained={"load_kn": 40, "age_at_loading_days": 28}, load_kn=None, days=[0, 1, 7, 28, 90]
)
KINDS = ("series", "specimens", "records", "materials")


class Quick(Client):
    def send(self, method, path, json=None, expect=None, **options):
        headers = {"Authorization": f"Bearer {self.key}"} if self.key else {}
        body = {} if json is None else {"json": json}
        response = self.http.open(
            path if "/api/" in path else f"/api/v1{path}", method=method, headers=headers, **body, **options
        )
        assert response.status_code < 500 and expect in (None, response.status_code), response.text
        return response


def history(client):
    answers = ((id, client.send("GET", f"/history/{id}")) for id in range(1, client.entries() + 1))
    return {id: answer.json for id, answer in answers if answer.status_code == 200}


def told(client):
    found = {kind: client.every(f"/{kind}") for kind in (*KINDS, "snapshots", "published-results")}
    whole = [client.get(f"/{kind}/{one['id']}") for kind in ("series", "records") for one in found[kind]]
    points = [client.every("/accuracy/points", model="ghali", snapshot=one["name"]) for one in found["snapshots"]]
    return found, whole, points, client.every("/accuracy/points", model="ghali"), history(client)


class TwoLabs(RuleBasedStateMachine):
    """A write that the service refuses is as good a step as one that it takes."""

    def __init__(self, new_database, run):
        super().__init__()
        self.new_database, self.run, self.stack, self.numbers = new_database, run, ExitStack(), count()
        self.url = new_database()
        app = self.start(self.url)
        with app.extensions["deflectdb"].database.write() as session:
            secrets = [keys.create_key(session, name, curator=name == "B") for name in "AB"]
        self.labs, self.public = [self.client(app, key) for key in secrets], self.client(app)
        self.uses = set()  # each material with each series that has ever used it

    def start(self, url):
        app = create_app(url)
        self.stack.callback(app.extensions["deflectdb"].database.close)
        return app

    def client(self, app, key=None):
        client = Quick(app, key)
        client.entries = self.entries
        return client

    def entries(self):
        with self.public.app.extensions["deflectdb"].database.read() as session:
            return session.scalar(select(func.max(HistoryEntry.id))) or 0

    def own(self, lab, kind, pick):
        found = self.labs[lab].every(f"/{kind}", lab="AB"[lab])
        return found[pick % len(found)]["id"] if found else 9999

    def note(self):
        return f"note-{next(self.numbers)}-"

    @initialize(openness=OPENNESS)
    def begin(self, openness):
        self.add_series(0, "Series 1", {"status": "published"})
        self.add_series(1, "Series 1", openness)

    @rule(lab=LAB, name=NAME, openness=OPENNESS)
    def add_series(self, lab, name, openness):
        whole = series(
            name, published_results=[{"ratio": 1.1}], specimens=[specimen(), specimen("B2", records=[SUSTAINED])]
        )
        self.labs[lab].send("POST", "/series", whole | {"status": "draft"} | openness)

    @rule(lab=LAB, pick=PICK, change=OPENNESS | st.just({"published_results": [{"mean": 1}]}))
    def change_series(self, lab, pick, change):
        self.labs[lab].send("PATCH", f"/series/{self.own(lab, 'series', pick)}", change)

    @rule(pick=PICK)
    def vet(self, pick):
        self.labs[1].send(
            "PATCH", f"/series/{self.own(0, 'series', pick)}", {"vetting": "checked", "vetting_note": "Yes."}
        )

    @rule(lab=LAB, name=NAME | st.none())
    def add_material(self, lab, name):
        self.labs[lab].send("POST", "/materials", STEEL | {"name": name})

    @rule(lab=LAB, pick=PICK, owner=LAB, name=NAME)
    def add_specimen_with_a_stored_material(self, lab, pick, owner, name):
        material = {"id": self.own(owner, "materials", pick)}
        for given in ({"concrete": material}, {"bars": [layer() | {"material": material}]}):
            self.labs[lab].send("POST", "/specimens", specimen(name, series_id=self.own(lab, "series", pick), **given))

    @rule(lab=LAB, pick=PICK, inside=st.booleans())
    def change_material(self, lab, pick, inside):
        kind, change = (
            ("specimens", {"concrete": {"notes": self.note()}}) if inside else ("materials", {"notes": self.note()})
        )
        self.labs[lab].send("PATCH", f"/{kind}/{self.own(lab, kind, pick)}", change)

    @rule(lab=LAB, pick=PICK, name=NAME)
    def upload(self, lab, pick, name):
        described = {"specimen_id": self.own(lab, "specimens", pick), "name": name, "loading": POINT}
        self.labs[lab].upload("/records", CSV.encode(), None, name, record=described)

    @rule(lab=LAB, pick=PICK, change=RECORD_CHANGES)
    def change_record(self, lab, pick, change):
        self.labs[lab].send("PATCH", f"/records/{self.own(lab, 'records', -pick)}", change)

    @rule(lab=LAB, kind=st.sampled_from(KINDS), pick=PICK)
    def delete(self, lab, kind, pick):
        self.labs[lab].send("DELETE", f"/{kind}/{self.own(lab, kind, pick)}")

    @rule(lab=LAB)
    def freeze(self, lab):
        self.labs[lab].send("POST", "/snapshots", {"name": self.note()})

    @invariant()
    def the_public_sees_what_public_series_hold_and_no_more(self):
        own = [one for lab, name in zip(self.labs, "AB", strict=True) for one in lab.every("/series", lab=name)]
        drafts = {one["id"] for one in own if one["status"] == "draft"}
        assert {one["id"] for one in self.public.every("/series")} == {one["id"] for one in own} - drafts
        beams = [one for lab, name in zip(self.labs, "AB", strict=True) for one in lab.every("/specimens", lab=name)]
        uses = {
            (part["id"], one["series_id"]) for one in beams for part in (one["concrete"], one["bars"][0]["material"])
        }
        self.uses |= uses
        listed = {one["id"] for lab in self.labs for one in lab.every("/materials", listed=True)}
        assert {one["id"] for one in self.public.every("/materials")} == listed | {
            id for id, at in uses if at not in drafts
        }
        for entry in history(self.public).values():
            version = entry["version"]
            if entry["kind"] == "material" and not version["listed"]:
                assert {at for id, at in self.uses if id == version["id"]} - drafts
            elif entry["kind"] in ("series", "specimen"):
                assert version.get("series_id", version["id"]) not in drafts

    def teardown(self):
        with self.stack, tempfile.TemporaryDirectory() as folder:
            self.run("export", Path(folder, "all"), url=self.url)
            self.run("import", Path(folder, "all"), url=(url := self.new_database()))
            app = self.start(url)
            for client in (*self.labs, self.public):
                assert told(self.client(app, client.key)) == told(client)
            Path(folder, "public.zip").write_bytes(self.public.send("GET", "/export").data)
            self.run("import", Path(folder, "public.zip"), url=(url := self.new_database()))
            assert by_original(told(self.client(self.start(url)))) == by_original(told(self.public))


@pytest.mark.slow
@pytest.mark.postgresql_if_there
def test_any_history_restores_and_keeps_drafts_private(databases, backend, migrated, run):
    examples = int(os.environ.get("DEFLECTDB_TEST_HISTORIES", 4))
    chosen = settings(max_examples=examples, stateful_step_count=25, phases=[Phase.generate])
    run_state_machine_as_test(lambda: TwoLabs(lambda: databases.new(backend, migrated[backend]), run), settings=chosen)
