"""Collections of real tests. Their descriptions ship in `collections/`; their readings are downloaded on request."""
