# conda env create -f environment.yml && conda activate hmmcourse
name: hmmcourse
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - ipywidgets>=8.1
  - alembic>=1.7
  - jinja2>=3.1
  - jupyterlab>=4.2
  - jupytext>=1.16
  - markdown-it-py>=3.0
  - markupsafe>=2.1
  - matplotlib>=3.9
  - nbclient>=0.10
  - nbformat>=5.10
  - nh3>=0.2.18
  - numpy>=2.0
  - pooch>=1.8
  - psutil>=5.9
  - scipy>=1.13
  - sqlalchemy>=2.0
  - tornado>=6.4
  - tqdm>=4.66
  - pip
  - pip:
      - latex2mathml>=3.77
      - nbgrader>=0.9.6,<0.10
      - py-landlock>=0.1.1; sys_platform == 'linux'
      - pyseccomp>=0.1.2; sys_platform == 'linux'
      - turkish-treebanks==1.0.0
      - tzdata>=2024.1
      - -e .
