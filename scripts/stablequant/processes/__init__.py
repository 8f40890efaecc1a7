"""ARMA processes with stable innovations."""
