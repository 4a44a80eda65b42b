"""What generated openPMD bindings stand on: storage, array access, checks and reports."""

NAME = "openpmd-schema"
VERSION = "0.1.0"
"""The version of this distribution. The build reads it from here."""
