"""Data in bulk: bundles, tables of tests and published collections, on their way in or out."""
