TOP = exposure_bench
BOARD = ccd
SOURCES = exposure_bench.v timing_generator.v
include ../simulators.mk
