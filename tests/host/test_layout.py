"""Dependencies point one way."""

import re

from support import SOURCE

# A folder may include its own headers, and those of the layers before it.
LAYERS = [["models/common"], ["models/imaging"],
          [f"models/{folder.name}" for folder in (SOURCE / "models").iterdir()
           if folder.is_dir() and folder.name not in ("common", "imaging")],
          ["sim/base"], ["sim/wave", "sim/media"], ["sim/boards"], ["sim/host"], ["sim/scenario"],
          ["sim/lab"], ["tools/camsim"]]
LAYER_OF = {folder: n for n, folders in enumerate(LAYERS) for folder in folders}


def test_includes_point_one_way():
    includes = [(folder, file.name, included) for folder in LAYER_OF
                for file in (SOURCE / folder).rglob("*.?pp")
                for included in re.findall(r'#include "(\w+/\w+)/', file.read_text())]
    assert len(includes) > 500
    assert [(folder, name, included) for folder, name, included in includes
            if included != folder and LAYER_OF[included] >= LAYER_OF[folder]] == []


def test_models_know_nothing_of_files_threads_or_the_wall_clock():
    outside = re.compile(
        r"<(filesystem|fstream|thread|unistd\.h|sys/\w+\.h)>|(steady|system)_clock")
    assert [file.name for file in (SOURCE / "models").rglob("*.?pp")
            if outside.search(file.read_text())] == []
