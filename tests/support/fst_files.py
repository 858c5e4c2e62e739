"""FST files taken apart, and put together in the forms that no packaged writer makes."""

import gzip
import math
import struct
import zlib

HEADER, BLACKOUT, GEOMETRY, WRAPPER = 0, 2, 3, 254
BLOCK, ALIASES, ALIASES2 = 1, 5, 8
NAMES_GZIP, NAMES_LZ4, NAMES_LZ4_TWICE = 4, 6, 7
REAL, WIRE = 3, 16


def sections_of(content):
    """[(type, the whole section)]"""
    found, place = [], 0
    while place < len(content):
        end = place + 1 + int.from_bytes(content[place + 1:place + 9], "big")
        found.append((content[place], content[place:end]))
        place = end
    return found


def varint(number):
    return bytes([number]) if number < 128 else bytes([number & 127 | 128]) + varint(number >> 7)


def section(kind, content):
    return struct.pack(">BQ", kind, 8 + len(content)) + content


def packed_chain(chain):
    return varint(len(chain)) + zlib.compress(chain, 1)


def block(kind, times, chains, frame=b"", begin=None):
    """A chain is its stored bytes, None for no changes, or the number of the one that it shares."""
    data, index, last = b"Z", b"", 0
    for chain in chains:
        if chain is None:
            index += b"\2"
        elif isinstance(chain, int):
            index += b"\0" + varint(chain)
        else:
            index += varint(2 * (len(data) - last) + 1)
            data, last = data + chain, len(data)
    steps = b"".join(varint(time - before) for before, time in zip([0] + times, times))
    return section(kind, b"".join([
        struct.pack(">3Q", times[0] if begin is None else begin, times[-1], 1 << 16),
        2 * varint(len(frame)), varint(len(chains)), frame, varint(len(chains)), data, index,
        struct.pack(">Q", len(index)), steps,
        struct.pack(">3Q", len(steps), len(steps), len(times))]))


def whole_file(variables, blocks, end, order="<", exponent=-9, time_zero=0):
    """`variables` has (type, name, length)."""
    count = len(variables)
    header = (struct.pack(">2Q", 0, end) + struct.pack(order + "d", math.e)
              + struct.pack(">5Qb248xq", 0, 0, count, count, len(blocks), exponent, time_zero))
    lengths = b"".join(varint(0 if kind == REAL else length) for kind, _, length in variables)
    names = b"".join(bytes([kind, 0]) + name.encode() + b"\0" + varint(length) + b"\0"
                     for kind, name, length in variables)
    return (section(HEADER, header) + b"".join(blocks)
            + section(GEOMETRY, struct.pack(">2Q", len(lengths), count) + lengths)
            + section(NAMES_GZIP, struct.pack(">Q", len(names)) + gzip.compress(names)))
