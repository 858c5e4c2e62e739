# Boards and their files, where speed counts.
add_library(camsim_core STATIC)
camsim_settings(camsim_core)
target_precompile_headers(camsim_core REUSE_FROM camsim_models)
camsim_unit(camsim_core base)
camsim_unit(camsim_core wave/readers media)
camsim_unit(camsim_core wave/judge wave/rules wave/chart wave/writers)
camsim_unit(camsim_core boards boards/*)
camsim_unit(camsim_core simulation)
target_link_libraries(camsim_core
  PUBLIC camsim::models nlohmann_json::nlohmann_json
  PRIVATE camsim_fst spdlog::spdlog yaml-cpp::yaml-cpp PNG::PNG JPEG::JPEG ZLIB::ZLIB
          PkgConfig::Zip Threads::Threads)
# The example device brings a catalogue of its own, which must be able to hide this one.
set_source_files_properties(boards/catalogue.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

# All that talks to hosts and users.
add_library(camsim_sim STATIC)
camsim_settings(camsim_sim)
camsim_cold(camsim_sim)
target_precompile_headers(camsim_sim REUSE_FROM camsim_models)
camsim_unit(camsim_sim host host/*)
camsim_unit(camsim_sim scenario)
camsim_unit(camsim_sim lab)
target_link_libraries(camsim_sim
  PUBLIC camsim_core PRIVATE PkgConfig::Seccomp Threads::Threads util)
# It needs the kernel's termios, which clashes with the C library's.
set_source_files_properties(host/serial/line_settings.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

# The lab's page and lessons, so that the program needs no files beside it.
file(GLOB lab_files CONFIGURE_DEPENDS
  ../tools/lab/*.html ../tools/lab/*.css ../tools/lab/*.js ../tools/lab/*.svg
  ../scenarios/lessons/*.yaml)
list(JOIN lab_files "," lab_list)
set(embed ${PROJECT_SOURCE_DIR}/tools/cmake/embed.cmake)
add_custom_command(OUTPUT embedded.cpp DEPENDS ${lab_files} ${embed} VERBATIM
  COMMAND ${CMAKE_COMMAND} -DFILES=${lab_list} -DOUTPUT=embedded.cpp -P ${embed})
add_library(camsim_embedded STATIC embedded.cpp)
target_include_directories(camsim_embedded PRIVATE ${PROJECT_SOURCE_DIR})
set_target_properties(camsim_embedded PROPERTIES UNITY_BUILD OFF EXPORT_COMPILE_COMMANDS OFF)
# Only one file sees the library's flags, which would spoil the precompiled header for the others.
set_source_files_properties(lab/web_server.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON
  SKIP_PRECOMPILE_HEADERS ON COMPILE_OPTIONS "${Httplib_CFLAGS}")
target_link_libraries(camsim_sim PRIVATE camsim_embedded ${Httplib_LINK_LIBRARIES})
