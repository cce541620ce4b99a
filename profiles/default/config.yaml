cores: all
rerun-incomplete: true
# The optimal scheduler spends longer on a choice than most jobs take.
scheduler: greedy
# For the small scripts; notebook rules declare their own.
default-resources:
  mem_mb: 500
  runtime: 10
