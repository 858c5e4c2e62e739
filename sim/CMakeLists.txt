add_library(camsim_sim STATIC)
camsim_settings(camsim_sim)
target_precompile_headers(camsim_sim REUSE_FROM camsim_models)
camsim_unit(camsim_sim base media)
camsim_unit(camsim_sim wave/* wave/*/*)
camsim_unit(camsim_sim boards boards/* cosim)
camsim_unit(camsim_sim host/system host/doctor)
camsim_unit(camsim_sim host/exec host/nodes host/clock)
camsim_unit(camsim_sim host host/control host/link host/live host/serial simulation)
camsim_unit(camsim_sim scenario lab lab/*)
target_include_directories(camsim_sim SYSTEM PRIVATE ${ASIO_INCLUDE_DIR})
target_link_libraries(camsim_sim
  PUBLIC camsim::models nlohmann_json::nlohmann_json
  PRIVATE camsim_embedded spdlog::spdlog yaml-cpp::yaml-cpp PNG::PNG JPEG::JPEG ZLIB::ZLIB
          PkgConfig::LZ4 PkgConfig::Httplib PkgConfig::Zip PkgConfig::Seccomp Threads::Threads)
# The example device brings a catalogue of its own, which must be able to hide this one.
set_source_files_properties(boards/catalogue.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
# It needs the kernel's termios, which clashes with the C library's.
set_source_files_properties(host/serial/line_settings.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

# The lab's page and lessons, and the Verilog module, so that the program needs no files beside it.
file(GLOB lab_files CONFIGURE_DEPENDS
  ../tools/lab/*.html ../tools/lab/*.css ../tools/lab/*.js ../tools/lab/*.svg
  ../scenarios/lessons/*.yaml ../scenarios/exercises/*.yaml cosim/module.v.in)
list(JOIN lab_files "," lab_list)
set(embed ${PROJECT_SOURCE_DIR}/tools/cmake/embed.cmake)
add_custom_command(OUTPUT embedded.cpp DEPENDS ${lab_files} ${embed} VERBATIM
  COMMAND ${CMAKE_COMMAND} -DFILES=${lab_list} -DOUTPUT=embedded.cpp -P ${embed})
add_library(camsim_embedded STATIC embedded.cpp)
target_include_directories(camsim_embedded PRIVATE ${PROJECT_SOURCE_DIR})
set_target_properties(camsim_embedded PROPERTIES POSITION_INDEPENDENT_CODE ON
  UNITY_BUILD OFF EXPORT_COMPILE_COMMANDS OFF)
