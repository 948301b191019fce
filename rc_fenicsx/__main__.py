"""The `rc-fenicsx` command in a process of its own, also as `python -m rc_fenicsx`."""

import gc
import os


def script() -> None:
    gc.set_threshold(200_000)  # a short run makes fewer objects, and hardly any garbage
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")  # or it searches every package
    from .cli import status_of_command
    from .cli.loading import haste

    haste.owns_process = True
    haste.exit(status_of_command())


if __name__ == "__main__":
    script()
