add_library(camsim_sim STATIC)
camsim_sources(camsim_sim *)
target_link_libraries(camsim_sim
  PUBLIC camsim::models nlohmann_json::nlohmann_json
  PRIVATE camsim_fst spdlog::spdlog yaml-cpp::yaml-cpp PNG::PNG JPEG::JPEG
          PkgConfig::Seccomp Threads::Threads util)
# It needs the kernel's termios, which clashes with the C library's.
set_source_files_properties(host/line_settings.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
