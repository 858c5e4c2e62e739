# cpp-httplib loads and sets up OpenSSL, which takes longer than a board needs to start. So it is
# in a module, which only the lab loads.
camsim_module(camsim_http_server http_server.cpp)
target_link_libraries(camsim_http_server PRIVATE PkgConfig::Httplib Threads::Threads)
add_dependencies(camsim camsim_http_server)
