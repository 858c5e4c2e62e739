TOP = capture_bench
BOARD = mb86s02
SOURCES = capture_bench.v capture_core.v i2c_writer.v
include ../simulators.mk
