# The conda route to the pinned packages, JupyterLab included; see docs/installing.md.
name: liftedchains
channels:
  - conda-forge
dependencies:
  - python=3.11
  - pip
  - pip:
      - --requirement requirements.lock
