"""Where things are: the files of a series, their version, and the objects in each."""
