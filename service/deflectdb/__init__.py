"""A database of reinforced-concrete beam tests that scores models of the effective moment of inertia."""

__version__ = "0.1.0"
