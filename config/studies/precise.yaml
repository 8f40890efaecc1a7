# The paper's cells with a tenth of its Monte Carlo error.
study: precise
replications: 200000
shard_size: 100000
