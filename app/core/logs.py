"""The log: a line on standard error for each request and for each step of a job.

It holds no secrets and no users' data. So a request is named by its route's template, never by
its address, and an exception by its type and place, never by its message.
"""

import logging
import time
import traceback
from collections.abc import Iterator
from contextvars import ContextVar
from typing import Any

request_id: ContextVar[str] = ContextVar("request_id", default="-")
"""The id of the request that is being answered, or that submitted the running job."""


def configure(level: str) -> None:
    """Log our own lines from `level` up, and those of libraries from warnings up."""
    handler = logging.StreamHandler()
    handler.setFormatter(LogFormatter())
    logging.basicConfig(level=logging.WARNING, handlers=[handler])
    logging.getLogger("app").setLevel(level.upper())
    logging.getLogger("python_multipart").setLevel(logging.CRITICAL)  # it quotes broken uploads


class LogFormatter(logging.Formatter):
    def formatMessage(self, record: logging.LogRecord) -> str:  # noqa: N802
        moment = time.strftime("%Y-%m-%dT%H:%M:%S", time.gmtime(record.created))
        return (
            f"{moment}.{record.msecs:03.0f}Z {record.levelname} {record.name} "
            f"request={request_id.get()} {record.message}"
        )

    def formatException(self, ei: Any) -> str:  # noqa: N802
        return "\nCaused by:\n".join(
            "".join(traceback.format_tb(error.__traceback__)) + error_name(error)
            for error in error_chain(ei[1])
        )


def error_name(error: BaseException) -> str:
    """An exception's type, with PostgreSQL's error code if there is one."""
    code = getattr(getattr(error, "orig", error), "sqlstate", None)
    return f"{type(error).__name__}:{code}" if code else type(error).__name__


def error_chain(error: BaseException | None) -> Iterator[BaseException]:
    """An exception, and then its causes."""
    seen = set()
    while error is not None and id(error) not in seen:
        seen.add(id(error))
        yield error
        error = error.__cause__ if error.__suppress_context__ else error.__context__
