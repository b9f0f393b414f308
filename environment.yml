# conda env create -f environment.yml. The versions stand in requirements.txt alone.
name: gspmag
channels: [conda-forge]
dependencies:
  - python>=3.11
  - pip
  - pip:
      - -r requirements.txt
      - -e .
