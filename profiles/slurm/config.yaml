# snakemake --profile profiles/slurm. Memory and run time are on the rules, and double on a retry.
executor: slurm
jobs: 100
local-cores: 2
retries: 2
latency-wait: 60
# squeue needs no accounting database. Where the cluster has one, sacct remembers jobs for longer.
slurm-status-command: squeue
# Your site's settings, if it needs any:
# default-resources:
#   slurm_account: my_account
#   slurm_partition: my_partition
