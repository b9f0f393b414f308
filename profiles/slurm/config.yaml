# ./run snakemake --profile profiles/slurm. docs/cluster.md says how to name an account or a partition.
executor: slurm
jobs: 32
local-cores: 2  # for the figures and the report, which are not submitted
retries: 5  # a loop or a profile carries on from its checkpoint
latency-wait: 60
slurm-status-command: squeue  # works without an accounting database
