camsim_verilated_reference(cxd1261_reference)

add_executable(camsim_lockstep_tests ../support/main.cpp)
camsim_sources(camsim_lockstep_tests .)
target_link_libraries(camsim_lockstep_tests PRIVATE
  camsim_models cxd1261_reference Catch2::Catch2 rapidcheck)
set_target_properties(camsim_lockstep_tests PROPERTIES DISABLE_PRECOMPILE_HEADERS ON)
# Only the loops that compare need to be fast.
set_source_files_properties(../support/main.cpp lockstep_test.cpp PROPERTIES COMPILE_OPTIONS -O0)
# Verilator's headers and SystemC's must not meet.
set_source_files_properties(../support/main.cpp referee.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
catch_discover_tests(camsim_lockstep_tests PROPERTIES TIMEOUT 600)
