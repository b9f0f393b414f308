"""The parameters of the experiments, at each size."""
