"""The result as JSON."""

import json

from capex import OutputFormat, Result, hook


def render(result: Result) -> str:
    """One record to a line: indenting every level takes several times as long on a large list."""
    encode = json.JSONEncoder(allow_nan=False, check_circular=False).encode
    members = []
    for key, value in result.to_dict().items():
        is_records = isinstance(value, list) and value and isinstance(value[0], dict)
        text = "[\n    " + ",\n    ".join(map(encode, value)) + "\n  ]" if is_records else encode(value)
        members.append(f"  {encode(key)}: {text}")
    return "{\n" + ",\n".join(members) + "\n}\n"


@hook
def capex_formats() -> list[OutputFormat]:
    return [OutputFormat("json", "Every figure, unrounded, for programs.", render, ".json")]
