"""Worked calculations for one beam: from a validated request to the result and the steps that lead to it."""
