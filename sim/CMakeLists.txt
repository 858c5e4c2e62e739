# What is run for every edge, sample or pixel.
add_library(camsim_hot OBJECT)
camsim_settings(camsim_hot)
target_precompile_headers(camsim_hot REUSE_FROM camsim_models)
camsim_unit(camsim_hot
  base/files base/lines base/words wave/readers/csv_cells wave/readers/csv_column
  wave/readers/csv_reader wave/readers/edges wave/readers/pulses_reader wave/readers/sigrok_reader
  wave/readers/vcd_reader wave/judge/diff wave/judge/pin_diff)
camsim_unit(camsim_hot
  media wave/writers wave/judge/locator wave/judge/measure wave/judge/tally wave/rules/*rules
  wave/rules/polarity boards/pin_monitor boards/faults/pulse_faults boards/faults/moved_edges
  boards/cxd1261/trailing_camera simulation/fingerprint)
camsim_unit(camsim_hot cosim simulation/simulation boards/ccd)
camsim_unit(camsim_hot
  lab/frame/frame_capture lab/frame/ccd_replay lab/frame/overview lab/frame/lanes
  lab/frame/frame_files)

# The rest sets things up, or talks to hosts and users.
add_library(camsim_sim STATIC $<TARGET_OBJECTS:camsim_hot>)
camsim_settings(camsim_sim)
camsim_cold(camsim_sim)
target_precompile_headers(camsim_sim REUSE_FROM camsim_models)
camsim_unit(camsim_sim base wave/*)
camsim_unit(camsim_sim host/exec host/nodes host/clock)
camsim_unit(camsim_sim host host/* simulation/description) # Each unit pays for JSON once.
camsim_unit(camsim_sim boards boards/* simulation)
camsim_unit(camsim_sim scenario lab lab/*)

foreach(target camsim_hot camsim_sim)
  target_link_libraries(${target}
    PUBLIC camsim::models nlohmann_json::nlohmann_json
    PRIVATE camsim_fst spdlog::spdlog yaml-cpp::yaml-cpp PNG::PNG JPEG::JPEG ZLIB::ZLIB
            PkgConfig::Zip PkgConfig::Seccomp Threads::Threads util)
endforeach()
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
# Other flags than definitions could spoil the precompiled header.
list(FILTER Httplib_CFLAGS INCLUDE REGEX "^-[DI]")
target_compile_options(camsim_sim PRIVATE ${Httplib_CFLAGS})
target_link_libraries(camsim_sim PRIVATE camsim_embedded ${Httplib_LINK_LIBRARIES})
