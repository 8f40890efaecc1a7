# Snakemake reads this on every run of the root Snakefile.
rerun-incomplete: true  # after a crash, redo the jobs that were running
show-failed-logs: true
scheduler: greedy  # these jobs are too short for the default to pay
max-checksum-file-size: 10MB  # a newer input with the same contents reruns nothing
