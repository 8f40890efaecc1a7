# A worked example: two US quarterly series, and one simulated cell of about their length.
study: macro
sample_sizes: [202]
innovations: {alpha: [1.5], beta: [0.0]}
processes: [{ar: [0.5]}]
datasets:
  - {name: US inflation, path: config/data/us-macro.csv, column: cpi, transform: log-returns}
  - {name: US GDP growth, path: config/data/us-macro.csv, column: realgdp, transform: log-returns}
