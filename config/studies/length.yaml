# What a longer series does to the width and coverage of the intervals, and to the test for drift.
study: length
replications: 500
sample_sizes: [1000, 5000, 20000]
innovations: {alpha: [0.9, 1.2, 1.85], beta: 0.25, gamma: 1, delta: 0}
processes:
  - {}
  - {name: garch, title: GARCH, path: config/processes/garch.py}
  - {name: long-memory-level, title: Long memory in level, path: config/processes/long_memory.py, settings: {d: 0.3}}
  - {name: long-memory-scale, title: Long memory in scale, path: config/processes/long_memory.py, settings: {d: 0.4, of: scale}}
intervals: [hac, long-memory]
tests: [drift]
