"""A TOML file that can be changed without losing its comments or its order."""

import json
import re
import tomllib
from collections.abc import Mapping
from difflib import SequenceMatcher
from os import PathLike
from pathlib import Path
from typing import Any

from capex._input.toml import TomlFile, plain_data
from capex._problems import InputError, NamedSource, Place
from capex._values import Table

# Tables this deep are written as [headers]; deeper ones inline.
_HEADER_DEPTH = {"basis": 1, "parameters": 1, "risk": 1, "catalog": 1, "scenario": 2, "equipment": 2, "step": 2}
_LIST_HEADER = re.compile(r"""\s*\[\[\s*["']?(equipment|step)["']?\s*\]\]""")
_ANY_HEADER = re.compile(r"""\s*\[{1,2}\s*["']?([\w-]+)["']?\s*(\.[^\]]+)?\]{1,2}\s*(#.*)?$""")


class Document:
    """`data` is the content as plain values, and `text` the file as it was written."""

    def __init__(self, text: str = "", *, newline: str = "\n") -> None:
        self.text = text
        self.data: dict[str, Any] = plain_data(tomllib.loads(text), Place(NamedSource("document")))
        self._newline = newline

    @classmethod
    def read(cls, path: str | PathLike[str]) -> "Document":
        file = TomlFile(Path(path))
        return cls(file.text, newline="\r\n" if b"\r\n" in file.path.read_bytes().replace(b"\0", b"") else "\n")

    def updated(self, data: Mapping[str, Any]) -> str:
        """The text with these values in place of its own. What has not changed stays as it was written."""
        from tomlkit.exceptions import TOMLKitError

        new = plain_data(data, Place(NamedSource("document")))
        try:
            text = self.text if new == self.data else _rewritten(self.text, new)
            text.encode()
            sound = _without_empty_lists(Document(text).data) == _without_empty_lists(new)
        except (TOMLKitError, ValueError):
            sound = False
        if not sound:
            raise InputError(
                "the changes cannot be written into this file without altering it", "Edit the file by hand."
            )
        return text.replace("\n", self._newline)


def _without_empty_lists(data: Table) -> Table:
    return {key: value for key, value in data.items() if value != []}


def _rewritten(text: str, new: Table) -> str:
    """Each [[equipment]] and [[step]] is handled as a block of text, so that the comments above it go with it."""
    blocks = _blocks(text if text.endswith("\n") or not text else f"{text}\n")
    names = [
        name
        for name in ("equipment", "step")
        if any(kind == name for kind, _ in blocks) or _is_new_list(text, new, name)
    ]
    rest = {key: value for key, value in new.items() if key not in names}
    # The text around the lists is edited as one document, with a marker table where each list stands.
    skeleton = ""
    for kind, block in blocks:
        skeleton += block if not kind else "" if f"[capex-{kind}]" in skeleton else f"[capex-{kind}]\n"
    markers: Table = {f"capex-{name}": {} for name in names}
    written = _edited(skeleton, rest | markers)
    for name in names:
        listing = _list_text([block for kind, block in blocks if kind == name], name, new.get(name, []))
        written = written.replace(f"[capex-{name}]\n", listing, 1)
    return written.rstrip("\n") + "\n"


def _is_new_list(text: str, new: Table, name: str) -> bool:
    return isinstance(new.get(name), list) and name not in tomllib.loads(text)


def _blocks(text: str) -> list[tuple[str, str]]:
    """The text in pieces: each element of a list with its name, and the rest with none."""
    blocks: list[tuple[str, list[str]]] = [("", [])]
    for line in text.splitlines(keepends=True):
        kind, lines = blocks[-1]
        element, header = _LIST_HEADER.match(line), _ANY_HEADER.match(line)
        if (element or (header and kind and not (header[1] == kind and header[2]))) and _is_whole("".join(lines)):
            start = len(lines)
            while start and lines[start - 1].lstrip().startswith("#") and not lines[start - 1].startswith("#:"):
                start -= 1
            blocks[-1] = kind, lines[:start]
            blocks.append((element[1] if element else "", lines[start:]))
        blocks[-1][1].append(line)
    return [(kind, "".join(lines)) for kind, lines in blocks]


def _is_whole(text: str) -> bool:
    """False inside a multi-line string or list, where a line may only look like a header."""
    try:
        tomllib.loads(text)
    except tomllib.TOMLDecodeError:
        return False
    return True


def _list_text(blocks: list[str], name: str, elements: list[Table]) -> str:
    old = [Document(block).data[name][0] for block in blocks]
    texts = []
    for element, match in zip(elements, _matches(old, elements), strict=True):
        if match is not None and old[match] == element:
            texts.append(blocks[match])
        else:
            texts.append(_edited(blocks[match] if match is not None else f"[[{name}]]\n", {name: [element]}))
    return "".join(text if text.endswith("\n\n") else f"{text}\n" for text in texts)


def _matches(old: list[Any], new: list[Any]) -> list[int | None]:
    """For each new element, the old one that it was: by tag, else by content, else by its place among the others."""

    def names(elements: list[Any]) -> list[str]:
        return [
            repr(each.get("tag", each.get("name", each.get("method"))) if isinstance(each, dict) else each)
            for each in elements
        ]

    before, after = names(old), names(new)
    found: list[int | None] = [None] * len(new)
    free = list(range(len(old)))
    for same in (lambda o, n: old[o] == new[n], lambda o, n: before[o] == after[n]):
        for position in (n for n, match in enumerate(found) if match is None):
            found[position] = next((o for o in free if same(o, position)), None)
            free = [o for o in free if o != found[position]]
    for operation, old_start, old_end, new_start, new_end in SequenceMatcher(None, before, after, False).get_opcodes():
        if operation == "replace":
            candidates = [o for o in range(old_start, old_end) if o in free]
            for position in (n for n in range(new_start, new_end) if found[n] is None and candidates):
                found[position] = max(
                    candidates, key=lambda o: SequenceMatcher(None, repr(old[o]), repr(new[position])).ratio()
                )
                candidates.remove(found[position] or 0)
    return found


def _edited(text: str, new: Table) -> str:
    import tomlkit

    document = tomlkit.parse(text)
    _update(document, Document(text).data, new, ())
    return tomlkit.dumps(document)


def _update(container: Any, old: Table, new: Table, path: tuple[str, ...]) -> None:
    for key in old.keys() - new.keys():
        del container[key]
    for key, value in new.items():
        was = old.get(key)
        if key in old and was == value and isinstance(was, bool) == isinstance(value, bool):
            continue
        if isinstance(was, dict) and isinstance(value, dict):
            _update(container[key], was, value, (*path, key))
        elif (
            isinstance(was, list)
            and isinstance(value, list)
            and len(was) == len(value)
            and all(isinstance(each, dict) for each in was + value)
        ):
            for element, before, after in zip(container[key], was, value, strict=True):
                _update(element, before, after, (*path, key, ""))
        else:
            container[key] = _item(value, (*path, key))


def _item(value: Any, path: tuple[str, ...]) -> Any:
    import tomlkit

    if isinstance(value, dict):
        is_header = len(path) <= _HEADER_DEPTH.get(path[0], int(path[0].startswith("capex-")))
        table = tomlkit.table() if is_header else tomlkit.inline_table()
        for key, each in value.items():
            table[key] = _item(each, (*path, key))
        return table
    if isinstance(value, list):
        array = tomlkit.array()
        array.extend(_item(each, (*path, "", "")) for each in value)
        return array.multiline(len(value) > 1 and isinstance(value[0], dict))
    if isinstance(value, str) and "\x1b" in value:
        # tomlkit writes an escape character as \e, which TOML 1.0 does not have.
        return tomlkit.value(json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f"))
    return value
