study: stored
seed: 7
replications: 5
shard_size: 5
sample_sizes: [100]
innovations: {alpha: [1.5], beta: [-0.5], gamma: 2.0, delta: 1.0}
processes: [{ma: [0.3], ar: [0.2]}]
estimators: [mcculloch]
intervals: [hac]
datasets: []
quantile_rule: midpoint
inversion: refined
lookup_shape: [184, 86]
perturbation: null
