"""Result tables: CSV files that keep every bit of every number."""

from pathlib import Path
from typing import IO

import pandas as pd

from liftedchains._pipeline.files import replacing


def write_table(table: pd.DataFrame, path: str | Path) -> None:
    with replacing(path) as draft:
        table.to_csv(draft, index=False, lineterminator="\n")


def read_table(path: str | Path | IO[bytes]) -> pd.DataFrame:
    return pd.read_csv(path)
