"""The least size, against a check of every size."""

import pytest
from pytest import approx

from deflectdb import check, size
from deflectdb.design import sizing, statics
from deflectdb.design.codes import checked
from deflectdb.design.member import MemberRequest, of_request
from deflectdb.schemas import examples
from deflectdb.schemas import members as schemas
from deflectdb.schemas.base import load
from tests.support.client import fields_of
from tests.support.members import C30, member, rectangle

pytestmark = pytest.mark.sqlite_only


def slab(height, factor=1.0, lengths=(5000,), area=524, loads=(1.5, 0.6, 1.4), **options):
    layers = (factor * area, height - 30), (factor * area, 30)
    return member(lengths, "pinned pinned", rectangle(1000, height), *layers, loads, self_weight="include", **options)


@pytest.mark.parametrize("code", ["ec2", "aci", "is-456"])
def test_the_least_height_keeps_the_covers(code):
    options = {"code": code, "lengths": (5000, 6000)}
    result = size(slab(300, **options), vary="height", step_mm=25)
    height = result.height_mm
    assert not any(check(slab(one, **options)).passes for one in range(100, int(height), 25))
    assert result.check.spans[1].checks == check(slab(height, **options)).spans[1].checks
    assert result.check.passes and result.check.section.height_mm == height and f"{height:g} mm" in repr(result)


def test_a_fine_step_is_met_exactly():
    height = size(slab(200, lengths=(9000,), area=1500), step_mm=1).height_mm
    assert [check(slab(one, lengths=(9000,), area=1500)).passes for one in (height - 1, height)] == [False, True]


def test_the_least_bars():
    result = size(slab(190, attached="none"), vary="bars")
    factor = result.factor
    assert [check(slab(190, one, attached="none")).passes for one in (factor - 0.01, factor)] == [False, True]
    assert result.height_mm == 190 and result.check.spans[0].bars[0].area_mm2 == approx(524 * factor)


def test_a_larger_size_that_fails_is_named():
    """Once the dead load alone no longer cracks it, more of the deflection comes after the finishes."""
    options = {"lengths": (7000,), "area": 900, "loads": (10, 0, 4), "code": "is-456"}
    result = size(slab(250, **options), step_mm=10)
    passing = {one: check(slab(one, **options)).passes for one in range(350, 500, 10)}
    assert result.height_mm == min(one for one in passing if passing[one])
    assert result.larger_failing == [one for one in passing if one > result.height_mm and not passing[one]] != []
    assert "A larger member can fail" in result.warnings[0]


def test_larger_sizes_are_tried_up_to_half_as_much_again(monkeypatch):
    """Here the scan is made to fail every height but 400 mm."""
    monkeypatch.setattr(sizing._Search, "judged", lambda _, sizes: ((one, one == 40) for one in list(sizes)))
    result = size(slab(250), step_mm=10)
    assert (result.height_mm, result.larger_failing) == (400, list(range(410, 601, 10)))


def test_the_scan_fails_a_size_for_one_overstressed_section_or_for_not_converging(monkeypatch):
    def passes(given):
        request = MemberRequest.of(load(schemas.MemberRequest(), given))
        return checked([of_request(request)], request, pattern=True).passes().item()

    sound, weak = (member([5000, 5000], top=(area, 50), code="aci", loads=(10, 2, 4)) for area in (1473, 200))
    assert passes(sound) and not passes(weak) and passes(sound | {"code": "ec2"})
    assert not passes(member([2000], span=(5000, 450), loads=(900,), code="aci", attached="none"))  # it crushes
    monkeypatch.setattr(statics, "MOST_ITERATIONS", 0)
    assert not passes(sound | {"code": "ec2"})


def test_a_size_that_passes_only_uncracked_is_named():
    result = size(slab(200, area=400, code="is-456"), step_mm=5)
    assert result.just_uncracked and "just uncracked" in result.warnings[0]
    assert not size(member([6000])).just_uncracked


def test_a_size_that_passes_only_barely_cracked_is_named():
    """Integrated, the deflection climbs steeply just above M_cr, so that is where a slab's least height lies."""
    result = size(slab(200), step_mm=1)
    weaker = {"concrete": C30 | {"cracking_stress_mpa": 0.85 * 2.896}}
    wanted = check(slab(result.height_mm, **weaker)).spans[0].checks[1].deflection_mm
    assert result.just_uncracked and result.check.spans[0].checks[1].if_cracked_mm == approx(wanted, rel=0.002)
    assert "barely cracked" in result.check.warnings[0] and "the member fails" in result.check.warnings[0]


def test_a_further_test_and_no_size_at_all():
    usual, stiff = size(slab(200)), size(slab(200), accept=lambda found: found.spans[0].total_mm < 5)
    assert stiff.check.spans[0].total_mm < 5 <= check(slab(stiff.height_mm - 10)).spans[0].total_mm
    assert stiff.height_mm > usual.height_mm
    none = size(slab(100, lengths=(9000,)), vary="bars")
    assert (none.passes, none.factor, none.check.passes) == (False, None, False) and "No amount" in none.warnings[0]


def test_the_routes_answer_as_the_library_does_and_take_stored_materials(lab):
    concrete = lab.post("/materials", examples.MEMBER["concrete"])
    found = lab.post("/calculations/member/size", examples.MEMBER_SIZE | {"concrete": {"id": concrete["id"]}}, 200)
    wanted = size(examples.MEMBER_SIZE)
    assert found["height_mm"] == wanted.height_mm
    assert found["check"]["spans"][0]["total_mm"] == wanted.check.spans[0].total_mm
    assert fields_of(lab.post("/calculations/member", examples.MEMBER | {"concrete": {"id": 9}}, 422)) == {
        "concrete.id"
    }
