"""Text in a CSV file that a spreadsheet must not take for a formula."""

import re

_RISKY = re.compile("'*[-=+@\t\r]")


def protect(text: str) -> str:
    """With an apostrophe in front, where one is needed. For text cells, not for numbers."""
    return "'" + text if _RISKY.match(text) else text


def unprotect(text: str) -> str:
    return text[1:] if text.startswith("'") and _RISKY.match(text) else text
