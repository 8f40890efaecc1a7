"""The estimators, with the sample quantiles and the lookup table that they use."""
