"""What the workflow needs beside the mathematics: config, files, notebooks and TeX."""
