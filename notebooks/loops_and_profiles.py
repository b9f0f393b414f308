# ---
# jupyter:
#   kernelspec: {display_name: Python 3, language: python, name: python3}
# ---

# %% [markdown]
# # Loops and profiles
# This reads the shipped results. For a run of your own, point `DATA` at `../results/paper/data`.

# %%
import json
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd

import gspmag as gs

DATA = Path("../paper/results/data")
loops = pd.read_csv(DATA / "loop.csv")

# %% [markdown]
# The falling branches in a tilted field, and one as printed. While its `my` is 0, that one is still
# in the symmetric state.

# %%
both = pd.concat([loops, pd.read_csv(DATA / "printed_branch.csv").assign(scheme="b, as printed")])
figure, axes = plt.subplots(3, sharex=True, figsize=(7, 7), layout="constrained")
for scheme, rows in both.query("branch == 'falling' and abs(B_T) < 0.021").groupby("scheme"):
    for ax, column in zip(axes, ("mx", "my", "steps"), strict=True):
        ax.plot(rows.B_T * 1e3, rows[column], marker=".", label=scheme)
        ax.set_ylabel(column)
axes[-1].set_xlabel("B (mT)")
axes[0].legend()
plt.show()

# %% [markdown]
# The field, in mT, at which the S state vanishes.

# %%
trials = pd.read_csv(DATA / "switching.csv")
1e3 * trials.groupby(["constants", "tilt_degrees"]).vanishing_field_T.first()

# %% [markdown]
# The centre slices at the end of the profile runs.

# %%
alpha = 0.01
figure, axes = plt.subplots(1, 3, figsize=(14, 4), layout="constrained")
for ax, scheme in zip(axes, ("gspm", "a", "b"), strict=True):
    with np.load(DATA / f"profile_{scheme}_{alpha}.npz") as file:
        m, parameters = file["m"], json.loads(file["parameters"].item())
    mesh = gs.Mesh((*m.shape[:2], 1), parameters["cell_size"])
    gs.plot.state(mesh, m[:, :, None], ax=ax).set_title(scheme)
plt.show()

# %%
gs.plot.energies(pd.read_csv(DATA / "profiles.csv").query("scheme == 'b' and alpha == @alpha"))
plt.show()
