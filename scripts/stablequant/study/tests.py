"""The names of a fit's tests, as a study's configuration and its results write them."""

GOF = "gof"  # the test of fit: is the marginal law stable?
DRIFT = "drift"  # the test for drift: are the centre and the scale steady?
TESTS = (GOF, DRIFT)
