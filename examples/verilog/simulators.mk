# `make icarus` or `make verilator` builds and runs a bench. Its Makefile gives TOP, BOARD and
# SOURCES. ARGS goes to the run, as in `make icarus ARGS=+swap`.
CAMSIM ?= camsim
MODULE = camsim_$(subst -,_,$(BOARD)).v

icarus: $(TOP).vvp
	vvp $(shell $(CAMSIM) hdl --flags icarus) $< $(ARGS)

verilator: obj_dir/V$(TOP)
	$< $(ARGS)

$(MODULE):
	$(CAMSIM) hdl $(BOARD) -o .

$(TOP).vvp: $(SOURCES) $(MODULE)
	iverilog -o $@ $^

obj_dir/V$(TOP): $(SOURCES) $(MODULE)
	verilator --binary -j 0 --top-module $(TOP) $(shell $(CAMSIM) hdl --flags verilator) $^

.PHONY: icarus verilator
