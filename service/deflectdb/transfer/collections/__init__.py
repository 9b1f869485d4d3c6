"""Collections of real tests. How to read each ships in `shipped/`; its readings are downloaded on request.

Only `loading` needs a database, so the library uses the rest.
"""
