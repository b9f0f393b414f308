# ---
# jupyter:
#   kernelspec: {display_name: Python 3, language: python, name: python3}
# ---

# %% [markdown]
# # Convergence and cost
# This reads the shipped results. For a run of your own, point `DATA` at `../results/paper/data`.

# %%
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd

DATA = Path("../paper/results/data")
accuracy = pd.read_csv(DATA / "accuracy.csv")
accuracy.study.unique().tolist()

# %% [markdown]
# Choose a study. In this one Scheme A stops improving, since its error is of order alpha.

# %%
study = "1d_time_damped"
step = "dt" if "_time_" in study else "dx"
errors = accuracy[accuracy.study == study].pivot(index=step, columns="scheme", values="error")
errors.plot(loglog=True, marker="o", ylabel="largest error in m", title=study)
plt.show()

# %% [markdown]
# The order between each two neighbouring steps shows what one fitted slope can hide.

# %%
np.log(errors).diff().div(np.log(errors.index.to_series()).diff(), axis=0).dropna().round(2)

# %% [markdown]
# The share of GSPM's time that each scheme saves, for the whole step and for the solves alone.
# The paper expects 0.29 for A and 0.57 for B.

# %%
timing = pd.read_csv(DATA / "timing.csv")
savings = {}
for part in ("step_s", "solves_s"):
    times = timing.pivot_table(part, ["study", "cells", "steps", "round"], "scheme")
    savings[part] = (1 - times.div(times.gspm, axis=0)).groupby("study").median()
pd.concat(savings, axis=1).round(2)

# %% [markdown]
# What an error costs on standard problem 4.

# %%
work = pd.read_csv(DATA / "work_precision.csv").query("case == 'standard' and repeat == 0")
for scheme, runs in work.groupby("scheme"):
    plt.loglog(runs.run_s, runs.error, marker="o", label=scheme)
plt.xlabel("time on one thread (s)")
plt.ylabel("largest error in mean m")
plt.legend()
plt.show()
