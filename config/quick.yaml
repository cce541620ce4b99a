# Only the sizes of the original: snakemake --configfile config/quick.yaml
max_sites: 1024
