# %% [markdown]
# # Size a slab
#
# How thin can a one-way slab over two spans be, and still pass Eurocode 2's deflection checks? Run this file, or open
# it as a notebook. It needs the `plot` extra. Strength, crack widths and fire are not checked.

# %%
import matplotlib.pyplot as plt

import deflectdb

# A strip 1 m wide, so that a load in kN/m² is one in kN/m. Its own weight is added.
steel = {"kind": "steel", "modulus_mpa": 200_000, "strength_mpa": 500}
bars = [{"diameter_mm": 12, "spacing_mm": 125, "cover_mm": 25, "material": steel}]
loads = [
    {"kind": "dead", "line_kn_m": 1.5},  # finishes
    {"kind": "sustained", "line_kn_m": 0.9},  # the 30% of the live load that stays
    {"kind": "transient", "line_kn_m": 2.1},
]
slab = {
    "code": "ec2",
    "concrete": {"strength_mpa": 30, "strength_kind": "cylinder", "strength_basis": "characteristic"},
    "section": {"shape": "rectangle", "width_mm": 1000, "height_mm": 160},
    "spans": [{"length_mm": length, "bars": bars, "loads": loads} for length in (6000, 5000)],
    "supports": [{"kind": "pinned"}, {"kind": "pinned", "bars": bars}, {"kind": "pinned"}],
}

# %% [markdown]
# Check a first guess of 160 mm.

# %%
guess = deflectdb.check(slab)
print(guess)
guess.plot()

# %% [markdown]
# Find the least height that passes, in steps of 10 mm. The covers stay as they are. Read the warnings: a slab that is
# only just uncracked deflects far more if it does crack.

# %%
sized = deflectdb.size(slab)
print(sized)
sized.plot()
plt.show()
