"""A test client that holds every response to the OpenAPI document."""

import io
import json
import re
from functools import cache

from jsonschema_rs import Draft202012Validator

from deflectdb.api.openapi import document
from deflectdb.api.routing import PREFIX


@cache
def _operation(method, path):
    for template, operations in document()["paths"].items():
        if re.fullmatch(template.replace("{id}", r"\d+").replace("{name}", "[^/]+"), path):
            return operations.get(method.lower())
    return None


@cache
def _validator(schema_as_json):
    return Draft202012Validator(json.loads(schema_as_json) | {"components": document()["components"]})


def check_described(method, response):
    operation = _operation(method, response.request.path)
    if operation is None:
        return
    described = operation["responses"][str(response.status_code)]
    if "$ref" in described:
        described = document()["components"]["responses"][described["$ref"].split("/")[-1]]
    if response.status_code not in (204, 304):
        schema = described["content"][response.mimetype].get("schema")
        if response.is_json and schema and len(response.data) < 60_000:
            _validator(json.dumps(schema)).validate(response.json)


class Client:
    def __init__(self, app, key=None):
        self.app, self.key = app, key
        self.http = app.test_client()

    def send(self, method, path, json=None, expect=None, headers=None, **options):
        headers = ({"Authorization": f"Bearer {self.key}"} if self.key else {}) | (headers or {})
        url = path if path.startswith(("http", PREFIX)) else PREFIX + path
        if json is not None:
            options["json"] = json
        response = self.http.open(url, method=method, headers=headers, **options)
        assert response.status_code != 500, response.text
        assert expect in (None, response.status_code), (response.status_code, response.text[:1500])
        check_described(method, response)
        return response

    def get(self, path, expect=200, **query):
        return self.send("GET", path, expect=expect, query_string=query or None).json

    def post(self, path, body, expect=201):
        return self.send("POST", path, body, expect).json

    def patch(self, path, body, expect=200):
        return self.send("PATCH", path, body, expect).json

    def delete(self, path, expect=204):
        return self.send("DELETE", path, expect=expect)

    def upload(self, path, data, expect=201, name="test.csv", **parts):
        """A multipart request with a file, and JSON parts."""
        form = {part: json.dumps(value) for part, value in parts.items()} | {"file": (io.BytesIO(data), name)}
        return self.send("POST", path, data=form, expect=expect).json

    def every(self, path, **query):
        """The items of all pages."""
        page = self.get(path, **query)
        items = page["items"]
        while page["next"]:
            page = self.get(page["next"])
            items += page["items"]
        return items

    def ranking(self, **query):
        return {row["model"]: row for row in self.get("/accuracy", **query)["items"]}


def fields_of(problem):
    return {error["field"] for error in problem["errors"]}
