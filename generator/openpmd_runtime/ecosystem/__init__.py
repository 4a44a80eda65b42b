"""Bridges to Dask, pandas and xarray. Nothing here is imported before it is used."""
