"""The same columns as each library, and each of its layouts, would hold them."""

import duckdb
import pandas as pd
import polars as pl
import pyarrow as pa


def _chunked(columns):
    table = pa.table(columns)
    return pa.concat_tables([table[:0], table[:7], table[7:8], table[8:]])


def _sliced(columns):
    padded = {name: values[-3:] + values + values[:2] for name, values in columns.items()}
    table = pa.table(padded)
    rows = len(next(iter(columns.values())))
    return table.slice(min(3, rows), rows)


def _dictionaries(columns):
    """Each chunk has a dictionary of its own."""
    table = _chunked(columns)
    encoded = [[chunk.dictionary_encode() for chunk in column.chunks] for column in table.columns]
    return pa.table([*map(pa.chunked_array, encoded)], table.column_names)


def _other_types(columns):
    types = {pa.string(): pa.string_view(), pa.int64(): pa.int32()}
    table = pa.table(columns)
    return table.cast(pa.schema([(f.name, types.get(f.type, f.type)) for f in table.schema]))


def _polars_categories(columns):
    return pl.DataFrame(columns).with_columns(pl.col(pl.String).cast(pl.Categorical))


LISTS = {
    "dict": dict,
    "pandas": pd.DataFrame,
    "pandas-objects": lambda columns: pd.DataFrame(columns, dtype=object),
    "pandas-from-arrow": lambda columns: pa.table(columns).to_pandas(),
    "pandas-arrow": lambda columns: pa.table(columns).to_pandas(types_mapper=pd.ArrowDtype),
    "polars": lambda columns: pl.from_arrow(pa.table(columns)),
    "polars-lazy": lambda columns: pl.from_arrow(pa.table(columns)).lazy(),
    "polars-chunked": lambda columns: pl.from_arrow(_chunked(columns), rechunk=False),
    "arrow": pa.table,
    "arrow-batch": pa.record_batch,
    "arrow-chunked": _chunked,
    "arrow-sliced": _sliced,
    "arrow-reader": lambda columns: _chunked(columns).to_reader(),
    "duckdb": lambda columns: duckdb.from_arrow(pa.table(columns)),
}
TABLES = {
    **LISTS,
    "pandas-nullable": lambda columns: pd.DataFrame(columns).convert_dtypes(),
    "pandas-categories": lambda columns: pd.DataFrame(columns).astype("category"),
    "pandas-strided": lambda columns: pd.DataFrame(columns)[::-1].copy()[::-1],
    "polars-categories": _polars_categories,
    "arrow-dictionaries": _dictionaries,
    "arrow-other-types": _other_types,
}
