"""Errors of the crate as those of an argument."""


def about(argument: str, error: Exception) -> Exception:
    """The error, with the argument's name in front if it is a plain `ValueError`."""
    return ValueError(f"{argument}: {error}") if argument and type(error) is ValueError else error
