# %% [markdown]
# # Compare the codes
#
# How near does each design code come to the deflections that were measured? Run this file, or open it as a notebook.
# It needs the `plot` extra.

# %%
import matplotlib.pyplot as plt

import deflectdb

# The tests that come with the package are too few to settle anything. To download the rest, once:
# tests = deflectdb.load(deflectdb.load(), deflectdb.fetch("all"))
tests = deflectdb.load()
print(tests)

# %% [markdown]
# The ratio is the predicted deflection over the measured one. Below 1, a code promises a stiffer beam than was built.

# %%
steel = deflectdb.summary(tests)["steel"]
codes = [row.model for row in steel if row.design_code]
ranking = deflectdb.accuracy(tests, models=codes, question="steel")
print(ranking)
ranking.plot()

# %% [markdown]
# Does the error change with the load? The beam cracks where M_a/M_cr is 1.

# %%
three = ["aci-318-19", "ec2", "gb-50010"]
deflectdb.points(tests, models=three, question="steel").plot("ma_over_mcr")

# %% [markdown]
# One beam's readings beside those three, with the other codes in grey. Only the shaded loads are scored.

# %%
deflectdb.predict_record(tests, "RC", models=codes).plot(three)
plt.show()
