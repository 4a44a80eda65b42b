"""This distribution's name and version. The build reads the version from here."""

NAME = "openpmd-schema"
VERSION = "0.1.0"
