"""A row's loading, and the total load that a load or a moment in one of its cells stands for."""

from ...descriptions.records import Loading
from ...mechanics.loads import LOADINGS, SUPPORTS
from ..moments import moment_arm_mm
from .cells import rounded
from .draft import Draft

_KIND, _SHEAR_SPAN = "record.loading.kind", "record.loading.shear_span_mm"
_ROUNDING = 0.02  # of a shear span that is given as a ratio, or rounded in print


def _describe_kind(row: Draft) -> None:
    row.copy(_KIND, "loading")
    span, shear_span = row.figure("span"), row.figure("shear span")
    ratio, depth = row.figure("shear span ratio"), row.figure("effective depth", "bars 1 depth")
    name = row.which("shear span", "shear span ratio") or "shear span"
    if name == "shear span ratio":
        shear_span = rounded(ratio * depth) if ratio and depth else None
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


def describe_loading(row: Draft) -> None:
    _describe_kind(row)
    basis = row.take("load basis")
    if basis not in (None, "total", "per_point"):
        row.fault("load basis", "Must be one of: total, per_point.")
    elif basis == "per_point" and row.values.get(_KIND) not in (None, "two_point"):
        if row.in_cells("load basis"):
            row.fault("load basis", "A per_point load is doubled, which suits only two_point.")
        del row.given["load basis"]
    elif basis == "per_point":
        row.put("file.load_basis", basis, "load basis")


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
    if row.given[name].per_length:
        if row.values.get(_KIND) not in (None, "uniform"):
            row.fault(name, "A line load suits only a uniform loading.")
        return rounded(load * (row.figure("span") or 0))
    return 2 * load if row.take("load basis") == "per_point" else load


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
