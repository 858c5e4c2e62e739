# Programs that tools/bench builds and times. None is in the default build.
function(camsim_benchmark target source)
  add_executable(${target} EXCLUDE_FROM_ALL ${source})
  target_link_libraries(${target} PRIVATE ${ARGN})
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wshadow)
endfunction()

camsim_verilated_reference(cxd1261_reference_traced TRACE)

camsim_benchmark(bench_live_signals live_signals.cpp camsim_models)
camsim_benchmark(bench_interrupted_calls ${PROJECT_SOURCE_DIR}/tests/support/programs/interrupted_calls.c)
camsim_benchmark(bench_verilator verilator_peer.cpp cxd1261_reference)
camsim_benchmark(bench_verilator_trace verilator_peer.cpp cxd1261_reference_traced)
target_compile_options(bench_verilator PRIVATE -O3)
target_compile_options(bench_verilator_trace PRIVATE -O3)
target_compile_definitions(bench_verilator PRIVATE WRITES_VCD=0)
target_compile_definitions(bench_verilator_trace PRIVATE WRITES_VCD=1)
