"""A row's section, concrete and bars."""

import math
import re

from .cells import fibre_named, rounded
from .draft import Document, Draft
from .fields import FLANGES, FRP_AMOUNTS, FRP_FIELDS, LAYER_FIELDS

STEEL_MODULUS = 200_000.0
_STEEL = ("yield strength", "steel modulus")
_OF_KIND = {
    "steel": {"modulus": "steel modulus", "strength": "yield strength"},
    "frp": {"modulus": "frp modulus", "strength": "frp strength"},
}
_FROM_COMPRESSION_FACE = {1: "effective depth", 2: "compression bars depth"}


def describe_section(row: Draft) -> None:
    for name, field in FLANGES.items():
        row.copy(field.path, name)
    if row.in_cells("flange width") and not row.which("width", "flange thickness") and "width" in row.columns:
        row.rename("flange width", "width")  # a rectangle among Ts may have its b, and no bw
        row.copy("section.width_mm", "width")
        del row.values["section.flange_width_mm"]
    if row.peek("flange width") == row.peek("width") and not row.which("flange thickness"):
        row.values.pop("section.flange_width_mm", None)  # a rectangle among Ts
    row.copy("section.shape", "shape")
    if not row.which("shape") and "shape" not in row.columns:
        flanges = [name for name, field in FLANGES.items() if field.path in row.values]
        if not flanges:
            row.values["section.shape"] = "rectangle"
        else:
            shape = "I" if flanges[-1].startswith("bottom") else "T"
            row.infer("section.shape", shape, f"No shape is given, so the flanges were taken to make it: {shape}.")


def describe_concrete(row: Draft) -> None:
    names = ("cylinder strength", "cube strength", "concrete strength")
    stated, name = row.take("strength kind"), row.which(*names)
    if (wanted := f"{stated} strength") in names and row.in_cells(wanted):
        name = wanted
    row.copy("concrete.strength_mpa", *([name] if name else names[::-1]))
    kind = name.partition(" ")[0] if name in names[:2] else stated
    if stated not in (None, kind) and name:
        if row.in_cells("strength kind"):
            advice = "If that column holds both kinds, map it to concrete strength."
            row.fault("strength kind", f"Disagrees with the heading “{row.place(name).heading}”, a {name}. {advice}")
        else:
            row.warnings.append(f"“{row.place(name).heading}” was read as a {name}, whatever defaults say.")
    row.put("concrete.strength_kind", kind, "strength kind")
    if not name and not kind:
        row.values["concrete.strength_kind"] = "cylinder"  # so that the missing strength is the one fault


def _is_like_steel(modulus: object) -> bool:
    return isinstance(modulus, float) and 0.9 <= modulus / STEEL_MODULUS <= 1.1


def _is_steel_beside_frp(row: Draft) -> bool:
    """Whether the row's one area is steel, and its Ef and ffu are of FRP that this beam does not have.

    So it is with a control beam, in a table that fills Ef down the column.
    """
    stated, has_steel_figures = row.peek("bars 1 kind"), row.in_cells(*_STEEL)
    has_zero_frp = any(name in row.given and row.given[name].in_cell for name in FRP_AMOUNTS)
    if row.in_cells("bars 1 kind") and stated != "steel":
        if has_zero_frp and has_steel_figures:
            row.fault("bars 1 kind", f"Disagrees with “{row.place(*FRP_AMOUNTS).heading}”: this beam has no FRP.")
        return False
    if has_zero_frp:
        return True
    if not row.in_cells(*FRP_FIELDS) or _is_like_steel(row.peek("frp modulus")):
        return False
    if row.in_cells("bars 1 kind"):
        return row.in_cells("frp modulus") or has_steel_figures
    return has_steel_figures and (stated == "steel" or bool(row.columns.keys() & set(FRP_AMOUNTS)))


def _take_as_frp(row: Draft, stated: object) -> None:
    """For a row with FRP's figures, and an area that does not say what it is of."""
    if stated == "frp" or row.in_cells("bars 1 fibre") or not row.in_cells(*FRP_FIELDS):
        return
    of_frp, of_steel = row.place(*FRP_FIELDS).heading, row.place(*_STEEL).heading
    if row.in_cells(*_STEEL):
        row.fault(
            row.which(*FRP_FIELDS) or "",
            f"Is FRP's, and “{of_steel}” is steel's, but the row has one area of bars. Give the bars 1 kind, or an frp "
            "area beside the steel's.",
        )
    else:
        row.infer("bars.0.material.kind", "frp", f"The bars were taken to be FRP, as the row gives “{of_frp}”.")


def _tension_kind(row: Draft) -> object:
    """Tables put FRP under As and steel under Ef, so the modulus has its say."""
    stated = row.take("bars 1 kind")
    if row.in_cells("bars 1 kind"):
        return stated
    modulus = row.peek("frp modulus", "bars 1 modulus", "steel modulus")
    as_steel = _is_like_steel(modulus) and (stated == "steel" or row.in_cells(*_STEEL))
    has_frp_by_default = row.which(*FRP_FIELDS) and not stated and not row.in_cells(*_STEEL)
    if not as_steel and (row.in_cells(*FRP_FIELDS) or has_frp_by_default):
        _take_as_frp(row, stated)
        return "frp"
    if modulus and not _is_like_steel(modulus):
        return "frp" if row.in_cells("bars 1 fibre") else stated
    if stated:
        return stated
    if row.which(*_STEEL):
        return "steel"
    if not row.columns.keys() & {"bars 1 kind", *FRP_FIELDS}:
        row.infer("bars.0.material.kind", "steel", "Nothing says what the bars are, so they were taken to be steel.")
        return "steel"
    return None


def _only_tension_layer(row: Draft) -> object:
    """Describe the bars of a row that gives no amount of FRP, and say what kind they are."""
    if not _is_steel_beside_frp(row):
        kind = _tension_kind(row)
        _layer(row, "bars.0", 1, kind, borrows=True)
        return kind
    row.used.add("bars 1 kind")
    for name in FRP_FIELDS:
        row.pass_over(name, "the row has no area of FRP, so its bars were read as steel")
    _layer(row, "bars.0", 1, "steel")
    return "steel"


def _material(row: Draft, path: str, layer: str, kind: object, borrows: bool) -> None:
    """A layer that `borrows` may have its figures under the other kind's heading, if the table has only that."""
    row.put(f"{path}.kind", kind if isinstance(kind, str) else None, f"{layer} kind")
    for quantity in ("modulus", "strength"):
        names = [f"{layer} {quantity}"]
        if kind in _OF_KIND and (layer == "bars 1" or quantity == "modulus"):
            names.append(_OF_KIND[str(kind)][quantity])
        if borrows and not row.columns.keys() & set(names):
            names += [one[quantity] for one in _OF_KIND.values() if row.in_cells(one[quantity])]
        row.copy(f"{path}.{quantity}_mpa", *names)
    modulus = row.values.get(f"{path}.modulus_mpa")
    if kind == "steel" and modulus is None and f"{layer} modulus" not in row.columns:
        row.infer(f"{path}.modulus_mpa", STEEL_MODULUS, "The steel's modulus is not given, so 200 GPa was taken.")
    elif modulus and kind in _OF_KIND and _is_like_steel(modulus) != (kind == "steel"):
        row.warnings.append(f"The bars were read as {kind}, but their modulus is unusual for that. Check the kind.")


def _fibre(row: Draft, path: str, layer: str) -> None:
    """From its own column, or from a kind such as GFRP."""
    own, kind = f"{layer} fibre", f"{layer} kind"
    implied = fibre_named(row.given[kind].written) if kind in row.given else None
    if implied and row.in_cells(own) and row.in_cells(kind) and row.peek(own) != implied:
        row.fault(own, f"Disagrees with “{row.place(kind).heading}”, which says {implied}.")
    if implied and row.which(own, kind) == kind:
        row.put(f"{path}.fibre", implied, kind)
    else:
        row.copy(f"{path}.fibre", own)
    if implied:
        row.used.add(kind)


def _surface_and_fibre(row: Draft, path: str, layer: str, kind: object, beside_steel: bool) -> None:
    """Where steel and FRP share the first layer's columns, the surface is the steel's and the fibre the FRP's."""
    if not beside_steel:
        row.copy(f"{path}.surface", f"{layer} surface")
    if kind == "frp":
        _fibre(row, path, layer)
    elif layer == "bars 1" and row.columns.keys() & set(FRP_FIELDS):
        row.used.add("bars 1 fibre")
    elif row.in_cells(f"{layer} fibre"):
        row.copy(f"{path}.fibre", f"{layer} fibre")  # which validation refuses: these may be fibres in the concrete


def _area(row: Draft, path: str, layer: str, area: str, ratio: str) -> None:
    """ρ is of the web's width and the effective depth. It serves where nothing more exact is given."""
    row.copy(f"{path}.area_mm2", area)
    count, diameter = (row.values.get(f"{path}.{name}") for name in ("count", "diameter_mm"))
    exact = row.figure(area)
    if not exact and isinstance(count, float) and isinstance(diameter, float):
        exact = count * math.pi * diameter**2 / 4
    percent, width, depth = row.figure(ratio), row.figure("width"), row.figure("effective depth", "bars 1 depth")
    if not percent or not width or not depth:
        return
    if not row.which("effective depth") and row.values.get("support") == "cantilever":
        depth = (row.figure("height") or 0) - depth
    from_ratio = rounded(percent / 100 * width * depth)
    if not exact or (row.in_cells(ratio) and not row.in_cells(area, f"{layer} count")):
        row.put(f"{path}.area_mm2", from_ratio, ratio)
        row.inferred[f"{path}.area_mm2"] = f"From a ratio of {percent:g}% of the web's width × the effective depth."
        if row.values.get("section.shape") != "rectangle":
            row.warnings.append("The ratio of bars was taken to be of the web's width, and not of the flange's.")
    elif abs(from_ratio / exact - 1) > 0.1:
        heading = row.place(ratio).heading
        row.warnings.append(f"“{heading}” is over 10% from the bars' area ÷ (width × depth). The area was used.")


def _depth(row: Draft, path: str, number: int) -> None:
    names = (f"bars {number} depth", *([_FROM_COMPRESSION_FACE[number]] if number in _FROM_COMPRESSION_FACE else []))
    depth, height = row.figure(*names), row.figure("height")
    if depth and height and row.which(*names) == "compression bars depth" and depth > height / 2:
        row.warnings.append(
            f"“{row.place(*names).heading}” puts the compression bars in the half that is in tension. If it is "
            "measured from the soffit, map it to bars 2 from soffit."
        )
    if depth and height and row.which(*names) != names[0] and row.values.get("support") == "cantilever":
        depth = rounded(height - depth)  # its compression face is the bottom
    row.put(f"{path}.depth_mm", depth, *names, f"bars {number} from soffit")
    row.places.setdefault("bars", row.place(*names))


def _from_other_face(row: Draft, distance: str, depth: str, *others: str) -> None:
    """Turn a distance from one face into the `depth` from the opposite one, unless that or `others` give it."""
    height = row.figure("height")
    if height and row.peek(distance) and row.which(depth, *others, distance) == distance:
        given = row.given.pop(distance)
        row.given[depth] = given._replace(value=rounded(height - float(given.value)))


_WORKED_OUT = ("area", "ratio", "depth", "from soffit", "kind", "modulus", "strength", "surface", "fibre")
_AS_THEY_STAND = [name for name in LAYER_FIELDS if name not in _WORKED_OUT]


def _layer(row: Draft, path: str, number: int, kind: object, of_frp: bool = False, borrows: bool = False) -> None:
    layer, beside_steel = f"bars {number}", of_frp and not borrows
    if not beside_steel:
        for name in _AS_THEY_STAND:
            row.copy(f"{path}.{LAYER_FIELDS[name].path}", f"{layer} {name}")
    _area(row, path, layer, *(FRP_AMOUNTS if of_frp else (f"{layer} area", f"{layer} ratio")))
    _depth(row, path, number)
    _material(row, f"{path}.material", "frp" if beside_steel else layer, kind, borrows)
    _surface_and_fibre(row, f"{path}.material", layer, kind, beside_steel)


def _has_layer(row: Draft, number: int) -> bool:
    amounts = [f"bars {number} {name}" for name in ("area", "count", "ratio")]
    if row.which(*amounts):
        return True
    names = [f"bars {number} {name}" for name in LAYER_FIELDS] + [_FROM_COMPRESSION_FACE.get(number, "")]
    if any(name in row.given for name in amounts):  # as 0 or a dash
        row.used.update(names)
        return False
    return row.in_cells(*names)


def describe_bars(row: Draft) -> list[Document]:
    numbers = {int(found[1]) for name in row.given if (found := re.match(r"bars (\d+)", name))}
    for number in numbers:
        _from_other_face(
            row, f"bars {number} from soffit", f"bars {number} depth", _FROM_COMPRESSION_FACE.get(number, "")
        )
    _from_other_face(row, "cover to bar centre", "effective depth", "bars 1 depth")
    others = [number for number in sorted((numbers | {2}) - {1}) if _has_layer(row, number)]
    has_frp, count = bool(row.which(*FRP_AMOUNTS)), 1
    kind: object = None
    if has_frp and row.in_cells("bars 1 area", "bars 1 ratio") and row.in_cells(*FRP_AMOUNTS):
        _layer(row, "bars.0", 1, "steel")
        _layer(row, "bars.1", 1, "frp", of_frp=True)
        row.warnings.append("Both steel and FRP are given, so both were put in tension at the effective depth.")
        count = 2
    elif has_frp and not row.in_cells("bars 1 area", "bars 1 ratio"):
        _layer(row, "bars.0", 1, row.take("bars 1 kind") if row.in_cells("bars 1 kind") else "frp", True, True)
    elif _has_layer(row, 1) or not others or row.which("effective depth"):
        kind = _only_tension_layer(row)
    else:
        count = 0
    for index, number in enumerate(others, count):
        own, modulus = row.take(f"bars {number} kind"), row.peek(f"bars {number} modulus")
        unstated = not own and f"bars {number} kind" not in row.columns
        if unstated and kind == "steel" and (modulus is None or _is_like_steel(modulus)):
            row.infer(f"bars.{index}.material.kind", own := "steel", "The other bars were taken to be steel too.")
        _layer(row, f"bars.{index}", number, own)
    return [{"material": {}} | row.part(f"bars.{index}.") for index in range(count + len(others))]
