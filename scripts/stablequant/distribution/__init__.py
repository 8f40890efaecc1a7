"""The stable law and its sampler."""
