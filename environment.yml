# conda env create -f environment.yml
# Python comes from conda-forge. The pinned packages, Snakemake among them, come through pip.
name: stablequant
channels:
  - conda-forge  # without `nodefaults`, which conda 26.7 tries to fetch as a channel
dependencies:
  - python=3.11
  - pip
  - pip:
      - -r requirements.txt
      - -e .
