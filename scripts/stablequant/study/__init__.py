"""A simulation study: its configuration, its plan of jobs, its shards and their summary."""
