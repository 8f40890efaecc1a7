name: stablequant
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python=3.11
  - pip
  - pip:
      - jinja2==3.1.6
      - jsonschema==4.26.0
      - matplotlib==3.11.2
      - numpy==2.4.6
      - pandas==3.1.2
      - pyarrow==26.0.1
      - python-calamine==0.11.0
      - pyyaml==6.0.5
      - scipy==1.17.1
      - snakemake[reports]==9.27.1
      - snakemake-executor-plugin-slurm==2.8.0
