"""Messages on a pipe: a length, then that many bytes."""

from typing import IO

LARGEST = 64 * 2**20


def send(pipe: IO[bytes], message: bytes) -> None:
    pipe.write(len(message).to_bytes(8, "big"))
    pipe.write(message)
    pipe.flush()


def receive(pipe: IO[bytes], largest: float = float("inf")) -> bytes:
    """The next message. EOFError if the other side has gone, OverflowError if it is too large."""
    header = pipe.read(8)
    size = int.from_bytes(header, "big")
    if size > largest:
        raise OverflowError
    message = pipe.read(size)
    if len(header) < 8 or len(message) < size:
        raise EOFError
    return message
