# Most of the compiler's time goes into the same templates, again for each file. So files are
# compiled together, in units of some seconds each. A file that has been edited since the first build
# leaves its unit, so that the next edit costs only that file. CMAKE_UNITY_BUILD overrules all this.
set(camsim_units_stamp ${PROJECT_BINARY_DIR}/units.stamp)

# After a pull or a change of branch, whole units are quicker again.
function(camsim_restart_units_if_many_edits)
  file(GLOB_RECURSE sources models/*.cpp sim/*.cpp tools/camsim/*.cpp tests/*.cpp)
  set(edits 0)
  foreach(source IN LISTS sources)
    if(${source} IS_NEWER_THAN ${camsim_units_stamp})
      math(EXPR edits "${edits} + 1")
    endif()
  endforeach()
  if(edits GREATER 24)
    file(TOUCH ${camsim_units_stamp})
  endif()
endfunction()
camsim_restart_units_if_many_edits()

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

# camsim_unit(TARGET PLACE...) gives TARGET those .cpp files that no unit has yet, as one unit. A
# place is a folder, or a file without its extension.
function(camsim_unit target)
  list(TRANSFORM ARGN APPEND "/*.cpp" OUTPUT_VARIABLE folders)
  list(TRANSFORM ARGN APPEND ".cpp" OUTPUT_VARIABLE files)
  file(GLOB sources CONFIGURE_DEPENDS ${folders} ${files})
  get_property(taken DIRECTORY PROPERTY camsim_taken)
  list(REMOVE_ITEM sources ${taken})
  set_property(DIRECTORY APPEND PROPERTY camsim_taken ${sources})
  target_sources(${target} PRIVATE ${sources})
  if(DEFINED CMAKE_UNITY_BUILD)
    return()
  endif()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  string(MAKE_C_IDENTIFIER ${ARGV1} unit)
  foreach(source IN LISTS sources)
    if(NOT ${source} IS_NEWER_THAN ${camsim_units_stamp})
      set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${unit})
      set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${source})
    endif()
  endforeach()
endfunction()

# camsim_cold(TARGET) is for code that mostly waits. It compiles in three fifths of the time.
function(camsim_cold target)
  target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-Og>)
endfunction()

set(camsim_precompiled_headers
  <algorithm> <cmath> <deque> <filesystem> <functional> <map> <memory> <optional> <set> <span>
  <variant> <fmt/format.h> <systemc>)
