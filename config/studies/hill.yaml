# An estimator of α alone, at several settings: Hill's, from the k largest values.
study: hill
replications: 1000
sample_sizes: [720, 5000]
innovations: {alpha: [0.8, 1.2, 1.5, 1.8], beta: 0}
processes: [{}]
estimators:
  - mcculloch
  - {name: hill20, title: "Hill, k = 20", path: config/estimators/hill.py, settings: {k: 20}}
  - {name: hill50, title: "Hill, k = 50", path: config/estimators/hill.py, settings: {k: 50}}
  - {name: hill200, title: "Hill, k = 200", path: config/estimators/hill.py, settings: {k: 200}}
