# What every board is built on, besides the models. It is installed, for plug-ins.
add_library(camsim_board STATIC)
add_library(camsim::board ALIAS camsim_board)
camsim_settings(camsim_board)
target_precompile_headers(camsim_board REUSE_FROM camsim_models)
camsim_unit(camsim_board boards boards/drive boards/parts boards/ports
  base/duration base/numbers base/text)
target_link_libraries(camsim_board PUBLIC camsim::models)
set_target_properties(camsim_board PROPERTIES
  CAMSIM_RELEASE ${PROJECT_VERSION} CAMSIM_BUILD ${camsim_build})

# The core is standard C++ and portable libraries. base/platform.hpp is all that it asks of a system.
add_library(camsim_core STATIC)
camsim_settings(camsim_core)
target_precompile_headers(camsim_core REUSE_FROM camsim_models)
camsim_unit(camsim_core base formats media)
camsim_unit(camsim_core wave/rules wave/check wave/report)
camsim_unit(camsim_core wave/* wave/*/*)
camsim_unit(camsim_core boards/*)
camsim_unit(camsim_core sensors)
camsim_unit(camsim_core coverage)
camsim_unit(camsim_core traffic/captures traffic/captures/*)
camsim_unit(camsim_core traffic)
camsim_unit(camsim_core fit fit/replies)
camsim_unit(camsim_core simulation taps scenario scenario/recording lab lab/frame)
target_link_libraries(camsim_core
  PUBLIC camsim::board nlohmann_json::nlohmann_json
  PRIVATE camsim_embedded yaml-cpp::yaml-cpp PNG::PNG JPEG::JPEG ZLIB::ZLIB PkgConfig::LZ4
          PkgConfig::Zip PkgConfig::Deflate)

add_library(camsim_linux STATIC)
camsim_settings(camsim_linux)
target_precompile_headers(camsim_linux REUSE_FROM camsim_models)
camsim_unit(camsim_linux host/os host/system host/doctor cosim)
camsim_unit(camsim_linux host/exec host/nodes)
camsim_unit(camsim_linux host/clock host/clock/calls host/timekeeper)
camsim_unit(camsim_linux
  host host/control host/link host/live host/serial host/scenarios lab/calls lab/web)
camsim_unit(camsim_linux host/explore)
target_include_directories(camsim_linux SYSTEM PRIVATE ${ASIO_INCLUDE_DIR})
target_link_libraries(camsim_linux
  PUBLIC camsim_core
  PRIVATE spdlog::spdlog PkgConfig::Seccomp Threads::Threads ${CMAKE_DL_LIBS})
# The core comes later on the link line, too late to ask for the platform that this library defines.
target_link_options(camsim_linux INTERFACE LINKER:--undefined=camsim_platform)
# The stamp changes with every installed header, which must not rebuild a whole unit.
set_source_files_properties(host/os/plugins.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON
  COMPILE_DEFINITIONS "CAMSIM_RELEASE=\"${PROJECT_VERSION}\";CAMSIM_BUILD=\"${camsim_build}\"")
# They need the kernel's termios and tcp_info, which clash with the C library's.
set_source_files_properties(host/serial/line_settings.cpp host/clock/tcp_state.cpp
  PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

# The lab's page and lessons, our timing rules and sensors, and the texts of `camsim hdl`, so that
# the program needs no files beside it.
file(GLOB lab_files CONFIGURE_DEPENDS
  ../tools/lab/*.html ../tools/lab/*.css ../tools/lab/*.js ../tools/lab/*.svg
  ../scenarios/lessons/*.yaml ../scenarios/exercises/*.yaml wave/rules/*.yaml sensors/*.yaml
  cosim/*.in cosim/*.vhd)
list(JOIN lab_files "," lab_list)
set(embed ${PROJECT_SOURCE_DIR}/tools/cmake/embed.cmake)
add_custom_command(OUTPUT embedded.cpp DEPENDS ${lab_files} ${embed} VERBATIM
  COMMAND ${CMAKE_COMMAND} -DFILES=${lab_list} -DOUTPUT=embedded.cpp -P ${embed})
add_library(camsim_embedded STATIC embedded.cpp)
target_include_directories(camsim_embedded PRIVATE ${PROJECT_SOURCE_DIR})
set_target_properties(camsim_embedded PROPERTIES POSITION_INDEPENDENT_CODE ON
  UNITY_BUILD OFF EXPORT_COMPILE_COMMANDS OFF)
