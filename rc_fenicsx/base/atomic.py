"""Files that are either whole or as they were before."""

import os
from pathlib import Path


def write_atomically(path: Path, contents: str | bytes) -> None:
    """Replace `path` in one step, text as UTF-8. A failed write leaves the old file in place."""
    # A name from an undecodable file name holds lone surrogates, which UTF-8 cannot store.
    data = contents.encode(errors="replace") if isinstance(contents, str) else contents
    partial = path.with_name(f".{os.urandom(8).hex()}.partial")
    try:
        partial.write_bytes(data)
        partial.replace(path)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from error
    finally:
        partial.unlink(missing_ok=True)
