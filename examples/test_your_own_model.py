# %% [markdown]
# # Test your own model
#
# A model is a function that gives the effective moment of inertia, I_e. Run this file, or open it as a notebook.
# It needs the `plot` extra.

# %%
import matplotlib.pyplot as plt

import deflectdb

# The tests that come with the package are too few to settle anything. To download the rest, once:
# tests = deflectdb.load(deflectdb.load(), deflectdb.fetch("all"))
tests = deflectdb.load()

# %% [markdown]
# `r` is M_cr/M_a, and `beam` holds the section's properties in N, mm and MPa. Both are arrays, so write NumPy.
# This is Bischoff's form, with half of its tension stiffening.


# %%
def mine(beam, r):
    return beam.icr / (1 - 0.5 * r**2 * (1 - beam.icr / beam.ig))


models = [mine, "branson", "bischoff"]
ranking = deflectdb.accuracy(tests, models=models)
print(ranking)
print(f"Typical error of mine: {ranking['mine'].typical_error_percent:.0f}%")
ranking.plot()

# %% [markdown]
# A trend in the ratio shows what the model leaves out. If you then tune it to these beams, its score on them flatters
# it: judge it on series that played no part in that.

# %%
points = deflectdb.points(tests, models=mine)
points.plot("rho_percent", by="series")

# %% [markdown]
# Look at the record with its worst point.

# %%
worst = max(points, key=lambda point: max(point.ratio, 1 / point.ratio))
deflectdb.predict_record(tests, worst.record_id, models=models).plot()
plt.show()
