"""The GPIO chip and the spidev node against Linux's drivers, with other people's clients."""

import pytest

from gpio_tools import gpio_tools

gpio = gpio_tools()
FIELD_SECONDS = 1001 / 60000


@pytest.mark.parametrize("options", ["cxd1261", "cxd1261 --virtual-time", "mb86s02 --and cxd1261"])
def test_gpiomon_sees_vd_with_the_boards_times(user, view, options):
    done = user.shell(f"{options} {view}", "chip=${CAMSIM_GPIOCHIP_2:-$CAMSIM_GPIOCHIP};"
                      f"line=$({gpio.info('$chip')} | grep '\"VD\"' | cut -d: -f1 | tr -dc 0-9);"
                      + gpio.falls("$chip", "$line", 5))
    events = [line.split() for line in done.stdout.splitlines()]
    times = [int(seconds) * 10**9 + int(nanoseconds) for _, seconds, nanoseconds in events]
    assert [edge for edge, _, _ in events] == ["fall"] * 5
    assert [(b - a) / 1e9 for a, b in zip(times, times[1:])] == pytest.approx(
        [FIELD_SECONDS] * 4, abs=1e-7)


@pytest.mark.parametrize("check", ["libgpiod", "python_periphery", "polarity_and_clock", "overflow",
                                   "debounce", "line_watch", "errors"])
def test_gpio_interface(user, view, check):
    user.check(f"cxd1261 --virtual-time {view}", f"gpio_client.py {check}")


@pytest.mark.parametrize("check", ["chip_select_is_held", "speed_and_delay", "file_calls",
                                   "settings"])
def test_spi_interface(user, view, check):
    user.check(f"ss11x --set SIFSEL=0 --virtual-time {view}", f"spi_client.py {check}")


def test_spi_tools(user):
    done = user.shell("ss11x --set SIFSEL=0 --virtual-time",
                      "sleep 0.1; for task in -l1 -q; do spi-config -d $CAMSIM_SPIDEV $task; done;"
                      r"printf '\5\1\17\43\2' | spi-pipe -d $CAMSIM_SPIDEV -b 5 -n 1 >/dev/null;"
                      "sleep 0.04; head -c 3 $CAMSIM_SPIDEV | od -An -tx1")
    assert "bits=8, speed=250000" in done.stdout and done.stdout.endswith(" 03 76 34\n")
