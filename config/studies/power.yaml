# How often the tests notice a law that is not stable, or a series that is not stationary.
study: power
replications: 1000
sample_sizes: [720, 2000, 5000]
innovations: {alpha: 1.55, beta: 0.25, gamma: 1, delta: 0}
processes:
  - {name: student-t3, title: Student’s t, path: config/processes/student_t.py, settings: {df: 3}}
  - {name: laplace, title: Laplace, path: config/processes/laplace.py}
  - {name: outliers, title: Outliers, path: config/processes/outliers.py}
  - {name: scale-rises, title: Rise in scale, path: config/processes/breaks.py, settings: {change: scale, size: 0.5}}
  - {name: centre-steps, title: Step in centre, path: config/processes/breaks.py, settings: {change: step, size: 0.5}}
  - {name: centre-trends, title: Trend in centre, path: config/processes/breaks.py, settings: {change: trend, size: 1}}
tests: [gof, drift]
