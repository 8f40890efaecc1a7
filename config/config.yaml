# The paper's study. Another study's file gives only what differs; README.md explains each key.
study: paper
seed: 1
replications: 2000
shard_size: 2000
sample_sizes: [720]
innovations: {alpha: [1.2, 1.5, 1.8], beta: [0.0, 0.2, 0.5], gamma: 2.0, delta: 1.0}
processes: [{ma: [0.0]}, {ma: [0.2]}, {ma: [0.4]}]
estimators: [mcculloch]

intervals: []
tests: []
datasets: []
tables: {decimals: null, label: "tab:", bare: false}

quantile_rule: midpoint
inversion: refined
lookup_shape: [184, 86]
perturbation: null
