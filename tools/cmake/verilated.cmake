find_package(verilator REQUIRED)

# Generated code is not ours to lint or to warn about.
function(camsim_generated_code target)
  get_target_property(includes ${target} INTERFACE_INCLUDE_DIRECTORIES)
  set_target_properties(${target} PROPERTIES
    INTERFACE_SYSTEM_INCLUDE_DIRECTORIES "${includes}" EXPORT_COMPILE_COMMANDS OFF UNITY_BUILD OFF)
endfunction()

# camsim_verilated_reference(TARGET [TRACE]) makes the Verilog CXD1261 a library, at Verilator's
# fastest settings. Its header, Vcxd1261.h, exists as soon as CMake has run.
function(camsim_verilated_reference target)
  add_library(${target} STATIC EXCLUDE_FROM_ALL)
  verilate(${target} ${ARGN}
    SOURCES ${PROJECT_SOURCE_DIR}/tests/boards/cxd1261/reference/cxd1261_reference.v
    PREFIX Vcxd1261
    DIRECTORY ${PROJECT_BINARY_DIR}/verilated/${target}
    VERILATOR_ARGS -O3 --x-assign fast --x-initial fast --noassert --timescale 1ns/1ns)
  target_compile_options(${target} PRIVATE -O3)
  camsim_generated_code(${target})
endfunction()
