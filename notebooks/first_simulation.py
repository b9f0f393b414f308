# ---
# jupyter:
#   kernelspec: {display_name: Python 3, language: python, name: python3}
# ---

# %% [markdown]
# # A first simulation
# A permalloy bar reverses: muMAG standard problem 4. Change any number and run it again.

# %%
import matplotlib.pyplot as plt

import gspmag as gs

mesh = gs.Mesh(cells=(100, 25, 1), cell_size=(5e-9, 5e-9, 3e-9))
permalloy = gs.Material(Ms=8e5, A=1.3e-11, alpha=0.02)
sim = gs.Simulation(mesh, permalloy, m=(1, 0.25, 0.1))
sim.minimize()

# %%
start = sim.m
gs.plot.state(mesh, start)
plt.show()

# %% [markdown]
# Switch on a field, in tesla. The default method controls its own error.

# %%
sim.B = (-24.6e-3, 4.3e-3, 0)
table = sim.run(1e-9, every=5e-12)
gs.plot.mean_m(table)
plt.show()

# %% [markdown]
# The paper's Scheme B is of first order: half the step gives about half the error.

# %%
for dt in (1e-12, 0.5e-12, 0.25e-12):
    other = gs.Simulation(mesh, permalloy, start, sim.B).run(1e-9, 5e-12, scheme="b", dt=dt)
    print(f"dt = {dt:g} s: my is off by up to {(other.my - table.my).abs().max():.3f}")
