add_library(camsim_models STATIC)
add_library(camsim::models ALIAS camsim_models)
camsim_settings(camsim_models)
target_precompile_headers(camsim_models PRIVATE ${camsim_precompiled_headers})
file(GLOB entries CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *)
list(REMOVE_ITEM entries CMakeLists.txt)
foreach(folder IN LISTS entries)
  camsim_unit(camsim_models ${folder} ${folder}/*)
endforeach()
# Each of these includes itself once for each instruction set.
set_source_files_properties(imaging/scene/box_filter.cpp imaging/sensor/charge_kernels.cpp
  imaging/kernels/kernels.cpp imaging/scene/resampler.cpp imaging/output/output_kernels.cpp
  imaging/processing/processing_kernels.cpp imaging/charge/packet_kernels.cpp
  imaging/scene/scene_kernels.cpp mb86s02/stage_kernels.cpp
  PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON SKIP_PRECOMPILE_HEADERS ON)
target_include_directories(camsim_models SYSTEM PRIVATE ${HIGHWAY_INCLUDE_DIR})
target_include_directories(camsim_models INTERFACE $<BUILD_INTERFACE:${camsim_forwarding_folder}>)
target_link_libraries(camsim_models PUBLIC PkgConfig::SystemC fmt::fmt)
target_compile_definitions(camsim_models PUBLIC SC_INCLUDE_DYNAMIC_PROCESSES)
# Some kernels are plain loops, which need these to be vectorised.
target_compile_options(camsim_models PRIVATE -ftree-vectorize
  $<$<CXX_COMPILER_ID:GNU>:-fvect-cost-model=dynamic>)
