"""What follows from the data alone: a fit, its standard errors, intervals and checks."""
