"""Uses libkoch from Python. In a notebook, a Figure shows itself:

    from koch import Figure
    Figure("axiom F--F--F; angle 60; F -> F+F--F+F", order=4)

Set KOCH_LIBRARY to the library's path if it is not installed where the system looks.
"""

import ctypes
import ctypes.util
import json
import os
import warnings
from ctypes import POINTER, c_char_p, c_double, c_int, c_size_t, c_void_p
from typing import Any, NoReturn


class Message(ctypes.Structure):
    _fields_ = [
        ("severity", c_int),
        ("file", c_char_p),
        ("line", c_size_t),
        ("column", c_size_t),
        ("length", c_size_t),
        ("text", c_char_p),
        ("hint", c_char_p),
        ("formatted", c_char_p),
    ]


class Bytes(ctypes.Structure):
    _fields_ = [("bytes", c_void_p), ("length", c_size_t)]


MessageFn = ctypes.CFUNCTYPE(None, c_void_p, POINTER(Message))

lib = ctypes.CDLL(os.getenv("KOCH_LIBRARY") or ctypes.util.find_library("koch") or "libkoch.so.1")
lib.koch_new.restype = c_void_p
lib.koch_free.argtypes = [c_void_p]
lib.koch_on_message.argtypes = [c_void_p, MessageFn, c_void_p]
lib.koch_compile.argtypes = [c_void_p, c_char_p, c_char_p, c_size_t]
lib.koch_set_order.argtypes = [c_void_p, c_double]
lib.koch_set_let.argtypes = [c_void_p, c_char_p, c_double]
lib.koch_set_option.argtypes = [c_void_p, c_char_p, c_char_p]
lib.koch_render.argtypes = [c_void_p, c_char_p, POINTER(Bytes)]
lib.koch_measure_json.argtypes = [c_void_p, POINTER(Bytes)]
lib.koch_free_bytes.argtypes = [c_void_p]


class Figure:
    """A compiled script. Other keywords give new values to its lets."""

    def __init__(
        self, script: str, order: float | None = None, seed: int | None = None, **lets: float
    ) -> None:
        messages: list[str] = []
        self._messages = messages
        self._program: int = lib.koch_new()
        # The callback is kept in the object, since ctypes would otherwise free it.
        self._listener = MessageFn(lambda _, given: messages.append(given[0].formatted.decode()))
        lib.koch_on_message(self._program, self._listener, None)
        if order is not None:
            self._check(lib.koch_set_order(self._program, order))
        if seed is not None:
            self._check(lib.koch_set_option(self._program, b"seed", str(seed).encode()))
        for name, value in lets.items():
            self._check(lib.koch_set_let(self._program, name.encode(), value))
        text = script.encode()
        self._check(lib.koch_compile(self._program, None, text, len(text)))

    def __del__(self) -> None:
        lib.koch_free(self._program)

    def __reduce__(self) -> NoReturn:
        raise TypeError("a Figure cannot be copied, since it owns its program")

    def render(self, file_format: str) -> bytes:
        result = Bytes()
        return self._take(lib.koch_render(self._program, file_format.encode(), result), result)

    def measure(self) -> Any:
        result = Bytes()
        return json.loads(self._take(lib.koch_measure_json(self._program, result), result))

    def _repr_svg_(self) -> str:
        return self.render("svg").decode()

    def _check(self, status: int) -> None:
        text = "".join(self._messages).rstrip()
        self._messages.clear()
        if status != 0:
            raise ValueError(text)
        if text:
            warnings.warn(text)

    def _take(self, status: int, result: Bytes) -> bytes:
        content = ctypes.string_at(result.bytes, result.length)
        lib.koch_free_bytes(result.bytes)
        self._check(status)
        return content


if __name__ == "__main__":
    print(Figure("use snowflake", order=3)._repr_svg_(), end="")
