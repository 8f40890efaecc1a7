"""What follows from a known process: asymptotic covariances and the Cramér-Rao bound."""
