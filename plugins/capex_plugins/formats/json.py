"""The result as JSON."""

import json
import re

from capex import OutputFormat, Result, hook


def render(result: Result) -> str:
    import orjson

    text = orjson.dumps(result.to_dict(), option=orjson.OPT_INDENT_2 | orjson.OPT_APPEND_NEWLINE).decode()
    # In ASCII it survives any console's encoding, and holds nothing that a terminal would obey.
    return text if text.isascii() else re.sub(r"[^\x00-\x7f]+", lambda found: json.dumps(found[0])[1:-1], text)


@hook
def capex_formats() -> list[OutputFormat]:
    return [OutputFormat("json", "Every figure, unrounded, for programs.", render, ".json")]
