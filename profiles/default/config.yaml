# Snakemake reads this on every run. Together these let the same command carry on after a kill.
rerun-incomplete: true
nolock: true  # rules/start.py takes a lock that a kill releases
show-failed-logs: true
scheduler: greedy
