"""The archive that `cpack` makes."""

import re

from support import run

GLIBC = re.compile(r"ld-linux|lib(c|dl|m|pthread|rt|util)\.so")


def unpack(archive, folder):
    """Returns its prefix."""
    folder.mkdir()
    run("tar", "--extract", "--file", archive, "--directory", folder)
    (prefix,) = folder.iterdir()
    return prefix


def taken_from_the_system(prefix, file):
    """The libraries besides glibc's that `file` does not find under the prefix."""
    loaded = re.findall(r"(\S+) => (.*)", run("ldd", file).stdout)
    assert len(loaded) > 10
    return {name.split(".")[0] for name, place in loaded
            if not place.startswith(f"{prefix}/") and not GLIBC.search(name)}
