# `make icarus` runs the bench, whose assertions print their violations. `make check` then has
# camsim judge the dump by the rules. ARGS switches on a fault, as in `make check ARGS=+long_line`.
CAMSIM ?= camsim
SOURCES = sensor_bench.v sensor_timing.v adc.v sensor_assertions.v

check: icarus
	$(CAMSIM) check sensor.vcd --rules sensor.rules.yaml --strict --html report.html

icarus: sensor_bench.vvp
	vvp $< $(ARGS)

sensor_bench.vvp: $(SOURCES)
	iverilog -o $@ $^

.PHONY: check icarus
