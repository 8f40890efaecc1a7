"""The real series that the `arch` package ships, as returns, and its own block bootstrap."""

import importlib

import numpy as np
from arch.bootstrap import CircularBlockBootstrap

import stablequant as sq

PRICES = {
    "S&P 500": ("sp500", "Adj Close"),
    "NASDAQ": ("nasdaq", "Adj Close"),
    "WTI": ("wti", "DCOILWTICO"),
    "VIX": ("vix", "vix"),
    "Brent": ("crude", "Brent"),
    "core CPI": ("core_cpi", "CPILFESL"),
    "AAA yield": ("default", "AAA"),
    "BAA yield": ("default", "BAA"),
}
RETURNS = {name: ("frenchdata", name) for name in ("Mkt-RF", "SMB", "HML")}


def load(name):
    package, column = (PRICES | RETURNS)[name]
    values = importlib.import_module(f"arch.data.{package}").load()[column].dropna().to_numpy()
    return np.diff(np.log(values)) if name in PRICES else values


def arch_bootstrap_errors(x, block):
    resamples = CircularBlockBootstrap(block, x, seed=0).bootstrap(1000)
    return sq.estimate([data[0] for data, _ in resamples]).std(axis=0, ddof=1)
