"""HDF5: reading it, writing it, and what it cannot store."""
