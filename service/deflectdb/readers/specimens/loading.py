"""A row's loading, and the total load that a load or a moment in one of its cells stands for."""

from ...descriptions.records import Loading
from ...mechanics.loads import LOADINGS, SUPPORTS
from ..curves.moments import moment_arm_mm
from .cells import rounded
from .draft import Draft
from .fields import SHEAR_SPANS
from .headings import meaning

_KIND, _SHEAR_SPAN = "record.loading.kind", "record.loading.shear_span_mm"
_DEPTH_OF_RATIO = {"shear span ratio": ("effective depth", "bars 1 depth"), "shear span over height": ("height",)}
_LEAST_K, _MOST_K = 0.08, 0.126  # from one central load to pure bending, as they are rounded in print
_ROUNDING = 0.02  # of a shear span that is given as a ratio, or rounded in print


def _shear_span(row: Draft, name: str) -> float | None:
    """From the field `name`, which holds it or its ratio to a depth."""
    if name not in _DEPTH_OF_RATIO:
        return row.figure(name)
    ratio, depth = row.figure(name), row.figure(*_DEPTH_OF_RATIO[name])
    return rounded(ratio * depth) if ratio and depth else None


def _describe_kind(row: Draft) -> None:
    row.copy(_KIND, "loading")
    name = row.which(*SHEAR_SPANS) or "shear span"
    span, shear_span = row.figure("span"), _shear_span(row, name)
    row.used.update(SHEAR_SPANS)
    row.put(_SHEAR_SPAN, None, name)
    if not shear_span or not span:
        return
    position = row.figure("load position")
    to_a_point = span if row.values.get("support") == "cantilever" else span / 2
    reaches = [position, span - position] if position else [to_a_point]
    is_a_point = any(abs(shear_span - reach) <= _ROUNDING * reach for reach in reaches)
    if not row.which("loading"):
        kind, words = ("point", "one point load") if is_a_point else ("two_point", "two equal point loads")
        row.infer(_KIND, kind, f"No loading is given, so the shear span was taken to mean {words}.")
    if row.values[_KIND] == "two_point":
        row.values[_SHEAR_SPAN] = shear_span
    elif row.in_cells(name) and row.values[_KIND] == "point" and not is_a_point:
        row.fault(
            name,
            "Does not reach the point load. For two loads, the loading is two_point; for one off centre, give its "
            "load position.",
        )
    elif row.in_cells(name) and row.values[_KIND] == "uniform":
        row.warnings.append("A uniform load has no shear span, so that was left out.")


def _describe_deflection_factor(row: Draft) -> None:
    """K is for the moment, in δ = K M L²/(E I). A record's coefficient is for the load, in δ = c P L³/(E I)."""
    if not (k := row.figure("deflection factor")):
        return
    lever_m, span = _lever_m(row), row.figure("span")
    if row.which("deflection coefficient"):
        row.fault("deflection coefficient", "Give this or the deflection factor, and not both.")
    elif not _LEAST_K <= k <= _MOST_K:
        row.fault("deflection factor", "Must be from 1/12 to 1/8. It is K in δ = K M L²/(E I), as 5/48 is.")
    elif lever_m and span:
        row.put("record.loading.deflection_coefficient", rounded(k * lever_m * 1000 / span), "deflection factor")


def describe_loading(row: Draft) -> None:
    _describe_kind(row)
    _describe_deflection_factor(row)
    basis = row.take("load basis")
    if basis not in (None, "total", "per_point", "shear"):
        row.fault("load basis", "Must be one of: total, per_point, shear.")
    elif basis == "per_point" and row.values.get(_KIND) not in (None, "two_point"):
        if row.in_cells("load basis"):
            row.fault("load basis", "A per_point load is doubled, which suits only two_point.")
    elif basis == "per_point" or (basis == "shear" and row.values.get("support") != "cantilever"):
        row.put("file.load_basis", "per_point", "load basis")


def _total_over_shear(row: Draft, name: str) -> float:
    """A cantilever's one support takes the whole load, and each of a symmetric beam's takes half."""
    support, span, position = row.values.get("support"), row.figure("span"), row.figure("load position")
    is_off_centre = span and position and abs(2 * position / span - 1) > _ROUNDING
    if support == "propped" or is_off_centre:
        row.fault(name, "This beam has another shear force at each end. Give the total load.")
    return 1 if support == "cantilever" else 2


def _total_over_given(row: Draft, name: str) -> float:
    """What the load basis makes of the load in this field."""
    basis, heading = row.take("load basis"), row.place(name).heading
    said = meaning(heading)
    if basis == "shear" or (basis == "per_point" and (said.is_shear_force or said.symbol == "p/2")):
        return _total_over_shear(row, name)
    if basis == "per_point" and row.values.get(_KIND) in (None, "two_point"):
        return 2
    if basis == "per_point":
        row.warnings.append(
            "The loading is not two_point, so the loads were not doubled. For shear forces, the load basis is shear."
        )
    elif basis is None and said.is_shear_force:
        row.warnings.append(f"“{heading}” was taken as the total load. For shear forces, the load basis is shear.")
    return 1


def _lever_m(row: Draft) -> float | None:
    """The greatest moment for each unit of load. None if the row has faults that validation will name."""
    span, support, kind = row.figure("span"), row.values.get("support"), row.values.get(_KIND)
    shear_span, position = row.values.get(_SHEAR_SPAN), row.figure("load position")
    if not span or support not in SUPPORTS or kind not in LOADINGS:
        return None
    loading = Loading(
        kind=str(kind),
        shear_span_mm=float(shear_span or 0),
        position_mm=position,
        moment_coefficient=row.figure("moment coefficient"),
    )
    return moment_arm_mm(loading, span, str(support)) / 1000


def _from_load(row: Draft, name: str) -> float | None:
    if (load := row.figure(name)) is None:
        return None
    if (unit := row.given[name].unit) and unit.kind == "line load":
        if row.values.get(_KIND) not in (None, "uniform"):
            row.fault(name, "A line load suits only a uniform loading.")
        return rounded(load * (row.figure("span") or 0))
    return load * _total_over_given(row, name)


def _from_moment(row: Draft, name: str) -> float | None:
    if (moment := row.figure(name)) is None:
        return None
    if row.values.get("support") in ("fixed", "propped"):
        if not row.which(name.replace("moment", "load")):
            row.fault(
                name, "A fixed or propped beam has one moment at its supports and another in its span. Give the load."
            )
        return None
    lever = _lever_m(row)
    return rounded(moment / lever) if lever and lever > 0 else None


def total_load(row: Draft, load: str, moment: str) -> float | None:
    """From the field of a load, or else from that of its moment."""
    direct, derived = _from_load(row, load), _from_moment(row, moment)
    if direct and derived and abs(derived / direct - 1) > 0.1:
        both = f"“{row.place(load).heading}” and “{row.place(moment).heading}”"
        row.warnings.append(f"{both} are over 10% apart under this loading. Is the load the total of all points?")
    return direct if row.which(load, moment) == load or derived is None else derived
