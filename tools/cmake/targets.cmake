# How camsim's own targets are compiled.

if(PROJECT_IS_TOP_LEVEL AND NOT DEFINED CMAKE_CXX_COMPILER_LAUNCHER)
  find_program(CCACHE_PROGRAM ccache)
  if(CCACHE_PROGRAM)
    # Without these two allowances, ccache passes over all that uses a precompiled header.
    set(CMAKE_CXX_COMPILER_LAUNCHER env CCACHE_SLOPPINESS=pch_defines,time_macros ${CCACHE_PROGRAM})
    add_compile_options("$<$<COMPILE_LANG_AND_ID:CXX,Clang>:SHELL:-Xclang -fno-pch-timestamp>")
  endif()
endif()

# camsim_settings(TARGET) gives TARGET the project's compiler settings.
function(camsim_settings target)
  target_include_directories(${target} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
  target_compile_features(${target} PUBLIC cxx_std_20)
  # Contraction would let a CPU with fused multiply-add round differently.
  target_compile_options(${target} PRIVATE
    -Wall -Wextra -Wshadow -Wno-missing-field-initializers -ffp-contract=off -fno-math-errno)
  # The command and libcamsim are linked from the same objects.
  target_compile_options(${target} PRIVATE -fPIC -fno-semantic-interposition -ffunction-sections)
endfunction()

# camsim_unit(TARGET PLACE...) adds to TARGET the .cpp files of those places, to be compiled as one
# unit: a compiler spends most of its time on the same templates, again for each file. A place is a
# folder, or a file without its extension. A file belongs to the first unit that names it. Setting
# CMAKE_UNITY_BUILD overrules the units.
function(camsim_unit target)
  list(TRANSFORM ARGN APPEND "/*.cpp" OUTPUT_VARIABLE folders)
  list(TRANSFORM ARGN APPEND ".cpp" OUTPUT_VARIABLE files)
  file(GLOB sources CONFIGURE_DEPENDS ${folders} ${files})
  get_property(taken DIRECTORY PROPERTY CAMSIM_FILES_IN_UNITS)
  list(REMOVE_ITEM sources "" ${taken})
  set_property(DIRECTORY APPEND PROPERTY CAMSIM_FILES_IN_UNITS ${sources})
  target_sources(${target} PRIVATE ${sources})
  if(NOT DEFINED CMAKE_UNITY_BUILD)
    set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
    string(MAKE_C_IDENTIFIER ${ARGV1} unit)
    set_source_files_properties(${sources} PROPERTIES UNITY_GROUP ${unit})
  endif()
endfunction()

# camsim_module(TARGET SOURCE...) makes a module for sim/host/os/modules.hpp to load.
function(camsim_module target)
  add_library(${target} MODULE ${ARGN})
  camsim_settings(${target})
  target_link_options(${target} PRIVATE LINKER:--disable-new-dtags)
  set_target_properties(${target} PROPERTIES PREFIX "" CXX_VISIBILITY_PRESET hidden
    LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}
    INSTALL_RPATH "$ORIGIN/bundled;$ORIGIN/bundled/command")
endfunction()

set(camsim_precompiled_headers
  <algorithm> <cmath> <deque> <filesystem> <functional> <map> <memory> <optional> <set> <span>
  <variant> <fmt/format.h> <systemc>)
