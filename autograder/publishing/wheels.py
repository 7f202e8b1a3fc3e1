"""Wheels of pure Python, made with no network. The same files always give the same bytes."""

import base64
import hashlib
import io
import zipfile
from collections.abc import Iterable, Mapping
from importlib import metadata

from autograder import package

TAG = "py3-none-any"
OF_THE_INSTALL = {"INSTALLER", "REQUESTED", "RECORD", "direct_url.json"}


def zipped(content: Mapping[str, bytes]) -> bytes:
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        for name, data in content.items():
            member = zipfile.ZipInfo(name)
            member.create_system, member.external_attr = 3, 0o100644 << 16  # a Unix file
            archive.writestr(member, data, zipfile.ZIP_DEFLATED)
    return out.getvalue()


def wheel(name: str, content: Mapping[str, bytes]) -> tuple[str, bytes]:
    """The file name and the bytes of a wheel, whose `content` lacks only its RECORD."""

    def row(path: str, data: bytes) -> str:
        digest = base64.urlsafe_b64encode(hashlib.sha256(data).digest()).decode().rstrip("=")
        return f"{path},sha256={digest},{len(data)}\n"

    record = f"{stem(name)}.dist-info/RECORD"
    rows = "".join(row(*item) for item in content.items()) + f"{record},,\n"
    return f"{stem(name)}-{TAG}.whl", zipped({**content, record: rows.encode()})


def stem(name: str) -> str:
    return f"{name.replace('-', '_')}-{metadata.version(name)}"


def course_wheel(content: Mapping[str, bytes], requires: Iterable[str] = ()) -> tuple[str, bytes]:
    """`hmmcourse` alone."""
    about = [
        "Metadata-Version: 2.1",
        "Name: hmmcourse",
        f"Version: {metadata.version('hmmcourse')}",
    ]
    about += ["License: MIT", "Requires-Python: >=3.11", *(f"Requires-Dist: {r}" for r in requires)]
    info = {
        "METADATA": "\n".join([*about, ""]).encode(),
        "WHEEL": f"Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: {TAG}\n".encode(),
        "LICENSE": package.licence(),
    }
    home = f"{stem('hmmcourse')}.dist-info"
    return wheel("hmmcourse", {**content, **{f"{home}/{k}": data for k, data in info.items()}})


def installed_wheel(name: str) -> tuple[str, bytes]:
    """A library of this environment, packed up again with its licence."""
    content = {
        file.as_posix(): file.read_binary()
        for file in sorted(metadata.files(name) or ())
        if not {"..", "__pycache__", "tests", *OF_THE_INSTALL} & set(file.parts)
    }
    if not content:
        raise ValueError(f"the files of {name} are not listed; install it again with pip")
    return wheel(name, content)
