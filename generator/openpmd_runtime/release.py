"""This distribution's name and version."""

NAME = "openpmd-schema"


def own_version() -> str:
    from importlib import metadata  # Slow to import.

    try:
        return metadata.version(NAME)
    except metadata.PackageNotFoundError:
        return "unreleased"  # It runs from a checkout.
