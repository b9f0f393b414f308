import os

import matplotlib
from hypothesis import settings

matplotlib.use("agg")
# The workers, which start after this, each have one core. More BLAS threads would only spin.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
settings.register_profile("quick", max_examples=25, deadline=None, derandomize=True, database=None)
settings.load_profile("quick")
