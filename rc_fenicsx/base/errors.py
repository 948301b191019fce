"""The errors that users see as one message, without a traceback."""


class InputError(ValueError):
    """The user's input cannot be analysed; the message names the cause. Exit status 2.

    `key` is the member key at fault, where one is.
    """

    def __init__(self, message: str, *, key: str | None = None) -> None:
        super().__init__(message)
        self.key = key


class SetupError(RuntimeError):
    """The machine lacks something the analysis needs; the message says how to get it."""


class NotConverged(Exception):
    """No equilibrium was found beyond the last state. The message says where."""


def cause_of(error: BaseException, wrapper: type[BaseException]) -> BaseException:
    """PETSc wraps whatever a callback raises, Ctrl-C too, in an error of its own."""
    while isinstance(error, wrapper) and error.__cause__:
        error = error.__cause__
    return error
