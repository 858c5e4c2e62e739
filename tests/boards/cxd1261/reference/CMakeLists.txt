camsim_verilated_reference(cxd1261_reference)

add_executable(camsim_lockstep_tests)
camsim_settings(camsim_lockstep_tests)
camsim_unit(camsim_lockstep_tests .)
target_link_libraries(camsim_lockstep_tests PRIVATE camsim_test_main camsim_models cxd1261_reference)
# Only the loops that compare need to be fast. Verilator's headers and SystemC's must not meet.
set_source_files_properties(lockstep_test.cpp PROPERTIES COMPILE_OPTIONS -O0)
set_source_files_properties(referee.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
catch_discover_tests(camsim_lockstep_tests PROPERTIES TIMEOUT 600 LABELS boards/cxd1261)
