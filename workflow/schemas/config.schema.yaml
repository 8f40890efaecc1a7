$schema: "https://json-schema.org/draft/2020-12/schema"
description: A stablequant study. config/config.yaml holds the defaults.
type: object
additionalProperties: false
properties:
  study:
    description: The study's name. Its outputs go to results/<study>/.
    type: string
    pattern: "^[A-Za-z0-9][A-Za-z0-9_.-]{0,99}(?![\\s\\S])"
  seed:
    description: The seed from which every cell's streams derive.
    type: integer
    minimum: 0
    maximum: 1.0e+60
  replications:
    description: Series simulated in each cell.
    type: integer
    minimum: 2
    maximum: 100000000
  shard_size:
    description: Replications in one job. It never changes the numbers.
    type: integer
    minimum: 1
    maximum: 100000000
  sample_sizes:
    description: Lengths n of the series.
    type: array
    minItems: 1
    maxItems: 1000
    uniqueItems: true
    items: {type: integer, minimum: 20, maximum: 100000000}
  innovations:
    description: The S0 laws of the innovations. Every α is paired with every β.
    type: object
    additionalProperties: false
    properties:
      alpha:
        type: array
        minItems: 1
        maxItems: 1000
        uniqueItems: true
        items: {type: number, minimum: 0.1, maximum: 2}
      beta:
        type: array
        minItems: 1
        maxItems: 1000
        uniqueItems: true
        items: {type: number, minimum: -1, maximum: 1}
      gamma: {type: number, minimum: 1.0e-30, maximum: 1.0e+30}
      delta: {type: number}
  processes:
    description: Stationary ARMA processes, or processes from files.
    type: array
    minItems: 1
    maxItems: 1000
    items:
      if:
        type: object
        anyOf: [{required: [path]}, {required: [name]}, {required: [settings]}, {required: [uses]}]
      then:
        description: A Python file that defines simulate(law, n, count, rng).
        type: object
        additionalProperties: false
        required: [path]
        properties:
          path: &path {type: string, title: "a Python file, ending in .py", pattern: "\\.py$"}
          name: &name {type: string, pattern: "^[A-Za-z0-9][A-Za-z0-9_.-]{0,39}(?![\\s\\S])"}
          title: &title
            description: What tables and figures call it, in plain text.
            type: string
            title: one line of text
            pattern: "^[^\\x00-\\x1f\\x7f-\\x9f]+(?![\\s\\S])"
            maxLength: 80
          settings: &settings {description: Keyword arguments for its functions., type: object}
          uses: &uses
            description: Data that the file reads, as paths or patterns.
            type: array
            items: {type: string, minLength: 1}
      else:
        description: An ARMA process. One with neither key is independent.
        type: object
        additionalProperties: false
        properties:
          ma: &coefficients
            type: array
            default: []
            maxItems: 1000
            items: {type: number, minimum: -1000000, maximum: 1000000}
          ar: *coefficients
          title: *title
  estimators:
    description: Estimators, all run on the same series. The first is the baseline for the others.
    type: array
    minItems: 1
    uniqueItems: true
    maxItems: 100
    items:
      if: {type: object}
      then:
        description: A Python file that defines estimate(x).
        type: object
        additionalProperties: false
        required: [path]
        properties:
          path: *path
          name: *name
          title: *title
          settings: *settings
          uses: *uses
          on_error:
            description: Whether an exception stops the study, or counts as one failed replication.
            enum: [stop, count]
      else: {$ref: "#/$defs/estimator"}
  intervals:
    description: Kinds of 95% interval whose coverage is measured.
    type: array
    uniqueItems: true
    items: {$ref: "#/$defs/cov"}
  tests:
    description: Tests whose rate of rejection is measured.
    type: array
    uniqueItems: true
    items: {enum: [gof, drift]}
  datasets:
    description: Series to fit. The keys are the options of `stablequant fit`.
    type: array
    maxItems: 1000
    items:
      type: object
      additionalProperties: false
      required: [path]
      properties:
        path: {type: string}
        name: {type: string, minLength: 1, maxLength: 200}
        column: {type: string}
        across: {type: string, title: "FIRST:LAST", pattern: "^.+:.+$"}
        down: {type: string, title: "FIRST:LAST", pattern: "^.+:.+$"}
        time: {type: string}
        rows: {enum: [oldest-first, newest-first]}
        skip: {type: integer, minimum: 0}
        transform: {enum: [none, diff, log-returns], default: none}
        method: {$ref: "#/$defs/estimator", default: mcculloch}
        cov: {$ref: "#/$defs/cov", default: hac}
        decimal: {enum: [point, comma]}
        dates: {enum: [dmy, mdy, ignore]}
        encoding: {type: string}
        sheet: {type: string}
        missing: {type: array, items: {type: string}}
        where: {type: array, items: {type: string, title: COLUMN=VALUE, pattern: "^.+="}}
        fix:
          type: array
          items:
            type: string
            title: NAME=VALUE, for alpha, beta, gamma or delta
            pattern: "^ *(alpha|beta|gamma|delta) *=.+"
        arma: {type: array, minItems: 2, maxItems: 2, items: {type: integer, minimum: 0}}
        seed: {type: integer, minimum: 0, maximum: 1.0e+60}
  tables:
    description: How the tables are set. It changes no result.
    type: object
    additionalProperties: false
    properties:
      decimals:
        description: Of the estimates, their errors and variances. With null, each column chooses.
        type: [integer, "null"]
        minimum: 0
        maximum: 10
      label:
        description: The prefix of the LaTeX labels.
        type: string
        title: "a prefix for labels: use up to 50 letters, digits and : _ . / + -"
        pattern: "^[A-Za-z0-9:_./+-]{0,50}(?![\\s\\S])"
      bare:
        description: Whether to leave out the floats and captions.
        type: boolean
      titles:
        description: Of built-in estimators. An entry's `title` under `estimators` is moved here.
        type: object
        propertyNames: {$ref: "#/$defs/estimator"}
        additionalProperties: *title
  quantile_rule:
    description: The sample quantiles of simulated series.
    enum: [midpoint, printed]
  inversion:
    description: How α and β are read from the lookup table, for simulated series.
    enum: [refined, spline, linear]
  lookup_shape:
    description: The number of values of ν_α and of ν_β in the lookup table.
    type: array
    minItems: 2
    maxItems: 2
    items: {type: integer, minimum: 20, maximum: 2000}
  perturbation:
    description: The paper's constant C for a numerical Jacobian, or null for the exact one.
    type: [number, "null"]
    minimum: 10
    maximum: 1000000
$defs:
  estimator:
    description: One of the names registered in stablequant.estimation.methods.METHODS.
  cov:
    enum: [hac, iid, bootstrap, long-memory]
