# Both estimators on the same series, over the paper's cells.
study: efficiency
estimators: [mcculloch, efficient]
intervals: [hac]
