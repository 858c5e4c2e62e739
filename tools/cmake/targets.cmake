# camsim_sources(TARGET FOLDER...) gives TARGET every .cpp file of the folders, and the project's
# compiler settings.
function(camsim_sources target)
  list(TRANSFORM ARGN APPEND "/*.cpp" OUTPUT_VARIABLE patterns)
  file(GLOB sources CONFIGURE_DEPENDS ${patterns})
  target_sources(${target} PRIVATE ${sources})
  target_include_directories(${target} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
  target_compile_features(${target} PUBLIC cxx_std_20)
  # Contraction would let a CPU with fused multiply-add round differently.
  target_compile_options(${target} PRIVATE
    -Wall -Wextra -Wshadow -Wno-missing-field-initializers -ffp-contract=off)
  target_precompile_headers(${target} PRIVATE
    <algorithm> <cmath> <deque> <filesystem> <functional> <map> <memory> <optional> <set> <span>
    <variant> <fmt/format.h> <systemc>)
endfunction()
