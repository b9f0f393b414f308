"""One problem for each combination of some values, solved by Snakemake and gathered in a table."""
