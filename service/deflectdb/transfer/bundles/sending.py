"""Sends bundles to a running service, a series at a time. Each arrives whole, or not at all."""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import cast

from ... import limits
from ...descriptions import FileSource, MaterialId, Record, Series
from ...descriptions.materials import material_of
from ...descriptions.stored import WholeSeries
from ...errors import FieldError, Invalid, Problem
from ...schemas import json
from ..connection import REFUSALS, Service
from . import duplicates
from .exports import NO_HISTORY, Contents, Found, Outcome

Parts = dict[str, tuple[str, bytes]]  # of a multipart request: a file name and the bytes

_READING_BYTES = 50  # a load and a deflection as JSON, at their longest
_MOST = {  # in the first request, with room for the series' own fields
    "json": limits.JSON_BYTES // 2,
    "files": limits.REQUEST_BYTES // 2,
    "values": limits.JSON_VALUES // 2,
    "parts": limits.FILES_PER_REQUEST,
    "specimens": limits.SPECIMENS_PER_REQUEST,
}


def send(contents: Contents, service: Service, dry_run: bool) -> Outcome:
    """Each series is tried as a dry run before any is stored."""
    outcome, wanted = Outcome(), []
    matched: set[int] = set()
    for one in _named_apart(contents):
        if _is_there(service, one.series, matched):
            outcome.passed_over.append(one.series)
        else:
            wanted.append(one)
    for step, trial in [("Checking", True), ("Sending", False)][: 1 if dry_run else 2]:
        for done, one in enumerate(contents.track(wanted, step)):
            try:
                warnings = _send_series(service, one.series, trial)
            except Problem as problem:
                if problem.status not in REFUSALS and (trial or not done):
                    raise
                contents.fault(one.where, problem.errors or [FieldError(field="", message=problem.detail)])
                if not trial:
                    raise Invalid(contents.errors, stored=done) from None
            else:
                contents.warnings += [f"{one.series.name}: {text}" for text in warnings if trial == dry_run]
        contents.stop_on_errors()
    if contents.manifests:
        _send_materials(contents, service, dry_run)
    outcome.stored = [one.series for one in wanted]
    return outcome


def _named_apart(contents: Contents) -> Iterator[Found]:
    """One key is one lab, which cannot have two series of one name."""
    seen: Counter[str] = Counter()
    for one in contents.found:
        seen[name := one.series.name] += 1
        if seen[name] == 1:
            yield one
        elif one.exported:
            yield one._replace(series=replace(one.series, name=(other := f"{name[:190]} ({seen[name]})")))
            contents.warnings.append(f"Several labs have a series “{name}”, so one is named “{other}”.")
        else:
            contents.fault(one.where, [{"field": "name", "message": "Another of these bundles has the same name."}])


def _is_there(service: Service, series: Series[MaterialId], matched: set[int]) -> bool:
    ids = [one["id"] for page in service.pages("series", {"name": series.name}) for one in page["items"]]
    key = ids and duplicates.of_bundle(series)
    for id in sorted(set(ids) - matched):
        if duplicates.of_stored(cast(WholeSeries, service.ask("GET", f"series/{id}")), series) == key:
            matched.add(id)
            return True
    return False


def _first_request(series: Series[MaterialId]) -> int:
    """How many of its specimens one request can carry."""
    total: Counter[str] = Counter()
    for count, specimen in enumerate(series.specimens):
        bare = tuple(one.without_readings() for one in specimen.records)
        text = json.dump(replace(specimen, records=bare).stated())
        uploads = [record.upload for record in specimen.records if record.upload]
        total.update(
            json=len(text) + _READING_BYTES * sum(len(record.readings.load_kn) for record in specimen.records),
            files=sum(len(upload.data) for upload in uploads),
            values=4 * text.count(b"{") + text.count(b","),
            parts=len(uploads),
            specimens=1,
        )
        if len(specimen.records) > limits.RECORDS_PER_SPECIMEN or any(
            total[name] > most for name, most in _MOST.items()
        ):
            return count
    return len(series.specimens)


def _with_file(record: Record, parts: Parts, part: str) -> Record:
    if not record.upload:
        return record
    parts[part] = ("upload", record.upload.data)
    about = record.upload.about
    named = {"part": part, "name": about["name"], "extract_of": about.get("extract_of")}
    return replace(record, file=FileSource.of({**about["options"], **named}))


def _send_series(service: Service, series: Series[MaterialId], dry_run: bool) -> list[str]:
    """One too large for a request begins as a draft, which is deleted if the rest does not follow."""
    count, parts = _first_request(series), Parts()
    first = tuple(
        replace(one, records=tuple(_with_file(record, parts, f"file-{len(parts)}") for record in one.records))
        for one in series.specimens[:count]
    )
    rest, head = series.specimens[count:], replace(series, specimens=first)
    parts["series"] = (
        "series.json",
        json.dump((replace(head, status="draft", release_date=None) if rest else head).stated()),
    )
    made = service.ask("POST", "series", {"dry_run": dry_run}, files=parts)
    warnings: list[str] = made["warnings"]
    if dry_run or not rest:
        return warnings
    try:
        for specimen in rest:
            stored = service.ask("POST", "specimens", body=replace(specimen, series_id=made["id"], records=()).stated())
            for record in specimen.records:
                warnings += _send_record(service, replace(record, specimen_id=stored["id"]))
        service.ask(
            "PATCH", f"series/{made['id']}", body={"status": series.status, "release_date": series.release_date}
        )
    except BaseException:
        with suppress(Problem):
            service.send("DELETE", f"series/{made['id']}")
        raise
    return warnings


def _send_record(service: Service, record: Record) -> list[str]:
    """That route takes a file or readings, so readings that were edited since follow their file."""
    if not record.upload:
        return list(service.ask("POST", "records", body=record.stated())["warnings"])
    edited, parts = record.upload.about.get("readings_edited"), Parts()
    bare = _with_file(record, parts, "file").without_readings()
    parts["record"] = (
        "record.json",
        json.dump((replace(bare, corrections=None, accepted_checks=()) if edited else bare).stated()),
    )
    try:
        made = service.ask("POST", "records", files=parts)
    except Problem as problem:
        if not (problem.field or "").startswith("file"):
            raise
        lost = f"{record.name}: The readings were sent without their file, which no longer suits the record."
        return [lost, *_send_record(service, replace(record, upload=None))]
    if edited:
        made = service.ask("PATCH", f"records/{made['id']}", body=replace(record, specimen_id=None).stated())
    return list(made["warnings"])


def _send_materials(contents: Contents, service: Service, dry_run: bool) -> None:
    contents.warnings.append(NO_HISTORY)
    pages = service.pages("materials", {"listed": True, "lab": service.ask("GET", "me")["lab"], "limit": 1000})
    there = {replace(material_of(one), id=None) for page in pages for one in page["items"]}
    for _, material in (pair for one in contents.manifests for pair in one.listed_materials()):
        try:
            if material not in there:
                service.ask("POST", "materials", {"dry_run": dry_run}, material.stated())
        except Problem as problem:
            if problem.status not in REFUSALS:
                raise
            contents.warnings.append(f"A material was left out. {problem.detail}")
