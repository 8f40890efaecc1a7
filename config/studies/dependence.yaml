# Coverage of the intervals and size of the tests under many kinds of dependence.
study: dependence
replications: 1000
sample_sizes: [250, 720]
innovations: {alpha: [0.9, 1.2, 1.85], beta: 0.25, gamma: 1, delta: 0}
processes:
  - {}
  - {ar: 0.9}
  - {ar: -0.8}
  - {name: season-12, title: Season of 12, path: config/processes/seasons.py, settings: {lag: 12}}
  - {name: season-52, title: Season of 52, path: config/processes/seasons.py, settings: {lag: 52}}
  - {name: garch, title: GARCH, path: config/processes/garch.py}
  - {name: stochastic-volatility, title: Stochastic volatility, path: config/processes/stochastic_volatility.py}
  - {name: regimes-50, title: Short regimes, path: config/processes/regimes.py, settings: {duration: 50}}
  - {name: regimes-500, title: Long regimes, path: config/processes/regimes.py, settings: {duration: 500}}
  - {name: long-memory-level, title: Long memory in level, path: config/processes/long_memory.py, settings: {d: 0.3}}
  - {name: long-memory-scale, title: Long memory in scale, path: config/processes/long_memory.py, settings: {d: 0.4, of: scale}}
estimators: [mcculloch, efficient, mle]
intervals: [hac, long-memory]
tests: [gof, drift]
