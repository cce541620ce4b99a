# Every scaling series up to 2^20 sites: snakemake --configfile config/large.yaml
max_sites: 1048576
