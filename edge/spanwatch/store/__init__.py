"""The station database, and the spool through which commands reach its one writer."""

import sys

# sqlite-utils imports pandas if it is installed, which would cost the service some 50 MiB for nothing.
sys.modules.setdefault("pandas", None)  # type: ignore[arg-type]
try:
    from sqlite_utils import Database
finally:
    if sys.modules["pandas"] is None:
        del sys.modules["pandas"]

__all__ = ["Database"]
