"""Python helpers of the Snakefile. No numerics."""
