"""Reading files of every format through one protocol."""
