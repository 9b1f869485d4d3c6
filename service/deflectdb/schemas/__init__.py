"""The JSON shapes and their validation, for requests and bundles alike."""
