"""Prints the OpenAPI document, with no server."""

import json

from deflectdb.api.openapi import document

if __name__ == "__main__":
    print(json.dumps(document()))
