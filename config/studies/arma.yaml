# Theory beside simulation for MA(2), AR(1) and ARMA(1, 1), α ≤ 1 included.
study: arma
sample_sizes: [720, 7200]
innovations: {alpha: [0.8, 1.0, 1.5], beta: [0.0, 0.5]}
processes: [{ma: [0.7, -0.4]}, {ar: [0.5]}, {ar: [0.5], ma: [0.3]}]
