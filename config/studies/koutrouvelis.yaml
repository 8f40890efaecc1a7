# An estimator from a file of your own, beside two built-in ones. See docs/your-estimator.md.
study: koutrouvelis
replications: 1000
innovations: {alpha: [1.2, 1.5, 1.8], beta: [0.0, 0.5]}
processes: [{ma: [0.0]}, {ma: [0.4]}]
estimators:
  - mcculloch
  - efficient
  - {name: Koutrouvelis, path: config/estimators/koutrouvelis.py}
