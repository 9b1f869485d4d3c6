"""Seed data that a later release adds reaches a database made by an earlier one."""

from deflectdb.settings import shipped
from deflectdb.transfer import seeds
from tests.support.client import Client


def test_a_database_with_the_first_three_seeds_gains_the_rest(database, public, monkeypatch, tmp_path):
    for name in ("gebre", "olanitori-2019", "shaaban-2017"):
        (tmp_path / name).mkdir()
        (tmp_path / name / "series.json").write_bytes((shipped("seed_data") / name / "series.json").read_bytes())
    with monkeypatch.context() as earlier:
        earlier.setattr(seeds, "shipped", lambda _: tmp_path)
        assert seeds.seed(database) == 3
    before = public.get("/series")["items"]
    assert seeds.seed(database) == 4
    assert public.get("/series")["items"][:3] == before
    assert public.ranking()["branson"]["n_specimens"] == 5


def test_a_seed_whose_name_the_lab_has_used_is_left_out(app, database, new_key):
    literature = Client(app, new_key("Literature"))
    own = literature.post("/series", {"name": "Leonhardt and Walther 1962", "citation": "Heft 151"})
    assert seeds.seed(database) == 6
    assert literature.get(f"/series/{own['id']}")["citation"] == "Heft 151"
