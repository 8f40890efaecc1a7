# How often 95% intervals cover the truth: the paper's cells, and AR(1) with φ = 0.7.
study: coverage
processes: [{ma: [0.0]}, {ma: [0.2]}, {ma: [0.4]}, {ar: [0.7]}]
intervals: [hac, iid]
