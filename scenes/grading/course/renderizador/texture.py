"""Reads an 8-bit colour PNG file, and makes its mipmaps."""
import functools
import struct
import zlib
from typing import List

Level = List[List[List[float]]]


def predicted(kind: int, left: int, above: int, corner: int) -> int:
    if kind < 4:
        return (0, left, above, (left + above) // 2)[kind]
    return min((left, above, corner), key=lambda value: abs(left + above - corner - value))


def read_png(path: str) -> Level:
    with open(path, "rb") as file:
        data = file.read()
    width, height, _, kind = struct.unpack(">IIBB", data[16:26])
    step, packed, at = 4 if kind == 6 else 3, b"", 8
    while at < len(data):
        length = struct.unpack(">I", data[at:at + 4])[0]
        packed += data[at + 8:at + 8 + length] if data[at + 4:at + 8] == b"IDAT" else b""
        at += length + 12
    lines, size = zlib.decompress(packed), width * step + 1
    rows, above = [], [0] * (size + step)
    for start in range(0, height * size, size):
        row = [0] * step
        for i, byte in enumerate(lines[start + 1:start + size]):
            row.append((byte + predicted(lines[start], row[i], above[i + step], above[i])) % 256)
        rows.append([[value / 255 for value in row[i:i + 3]] for i in range(step, len(row), step)])
        above = row
    return rows


@functools.lru_cache()
def mipmaps(path: str) -> List[Level]:
    levels = [read_png(path)]
    while len(levels[-1]) > 1:
        rows = levels[-1]
        levels.append([[[sum(four) / 4 for four in zip(*upper[x:x + 2], *lower[x:x + 2])]
                        for x in range(0, len(upper), 2)] for upper, lower in zip(rows[::2], rows[1::2])])
    return levels
