"""Command lines for libgpiod's tools, whose versions 1 and 2 have few options in common."""

import re

from support import run

CHIP = "$CAMSIM_GPIOCHIP"


def major_version():
    return int(re.search(r"v(\d+)\.", run("gpioinfo", "--version").stdout)[1])


class Version1:
    held_output = r'"{name}" +"gpioset" +output +active-high \[used'
    free_input = r'"{name}" +unused +input'

    def find(self, name):
        """Prints the chip and the line's offset."""
        return f"gpiofind {name}"

    def get(self, offsets):
        return f"gpioget {CHIP} {offsets}"

    def set(self, levels):
        return f"gpioset {CHIP} {levels}"

    def set_by_name(self, name, level, options=""):
        return f"gpioset {options} $(gpiofind {name})={level}"

    def hold(self, levels):
        """Until it is killed."""
        return f"gpioset --mode=signal {CHIP} {levels}"

    def info(self, chip=CHIP):
        return f"gpioinfo {chip}"

    def falls(self, chip, offset, count):
        """Prints `fall SECONDS NANOSECONDS` for each."""
        return (f"gpiomon --falling-edge --num-events {count} --format '%e %s %n' {chip} {offset}"
                "| sed s/^0/fall/")


class Version2:
    held_output = r'"{name}"\s+output consumer="?gpioset'
    free_input = r'"{name}"\s+input\n'

    def find(self, name):
        return f"gpioinfo {name} | cut -f1"

    def get(self, offsets):
        return f"gpioget --numeric --chip {CHIP} {offsets}"

    def set(self, levels):
        return f"gpioset --toggle 0 --chip {CHIP} {levels}"

    def set_by_name(self, name, level, options=""):
        return f"gpioset --toggle 0 {options} {name}={level}"

    def hold(self, levels):
        return f"gpioset --chip {CHIP} {levels}"

    def info(self, chip=CHIP):
        return f"gpioinfo --chip {chip}"

    def falls(self, chip, offset, count):
        return (f"gpiomon --edges falling --num-events {count} --format '%e %S' --chip {chip} "
                f"{offset} | sed 's/^2/fall/; y/./ /'")


def gpio_tools():
    return {1: Version1, 2: Version2}[major_version()]()
