# snakemake --profile profiles/slurm; see docs/cluster.md. profiles/default/ still applies.
executor: slurm
jobs: 200
local-cores: 2
latency-wait: 60
# Most jobs take seconds, and the plugin would wait 40 before it first looks.
slurm-init-seconds-before-status-checks: 10
