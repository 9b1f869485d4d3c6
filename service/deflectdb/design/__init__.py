"""A designer's member: its loads, its analysis, its code's checks, and the least size that passes them.

`member` describes it and `analysis` prepares it. `averages` and `integration` give its deflected lines, which `codes`
sets against the limits. `check`, `sizing`, `serviceability` and `long_term` each answer one route.
"""
