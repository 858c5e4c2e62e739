"""Keeps the parameter table and the tests of each parameter's effect in step."""

import json
import re

from support import SOURCE, camsim


def parameters():
    return json.loads(camsim("describe", "ss11x", "--json").stdout)["registers"]


def test_nine_in_ten_parameters_act():
    acting = [not field.get("inert") for field in parameters()]
    assert sum(acting) >= 0.9 * len(acting) > 400


def test_every_parameter_that_acts_is_named_by_a_test():
    files = [*SOURCE.glob("tests/**/*ss11x*.py"), *SOURCE.glob("scenarios/ss11x/*.yaml")]
    named = set(re.findall(r"\w+\{?", " ".join(file.read_text() for file in files)))

    def is_named(name):  # A test that loops over a family writes HCNT{slot}.
        return name in named or name.rstrip("0123456789") + "{" in named

    assert [f["name"] for f in parameters() if not (f.get("inert") or is_named(f["name"]))] == []
