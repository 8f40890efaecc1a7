"""What a run of the workflow needs besides mathematics. docs/library.md defines its words.

Before any job: `config` checks the configuration. `run` freezes the code, with `sources`, `syntax`,
`packages` and `user_code`, and writes its `record`, with the commit from `git`. `planning` gives
each batch its `recipes`, `costs` sizes its jobs, and `clock` mends files' dates.

In a job: `script` reads the command line, and `job` calls the script and checks what it loaded,
with `watch`. A job that makes products also uses `receipts`, `kept` and `previous`.

After the last job: `closing` prints the run's last words, with `compare` and `outdated`.
`clock` and `compare` both walk the study's folder with `study_files`.

For single rules: `provenance` with `machine`, `adoptable` with `adopt_batch`, and `prune` with
`unused`.
"""
