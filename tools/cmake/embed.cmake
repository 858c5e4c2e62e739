# cmake -DFILES=A,B -DOUTPUT=embedded.cpp -P embed.cmake defines sim/base/embedded.hpp's list.
string(REPLACE "," ";" files "${FILES}")
set(entries "")
foreach(file IN LISTS files)
  get_filename_component(name "${file}" NAME)
  file(SIZE "${file}" size)
  file(READ "${file}" hex HEX)
  string(REGEX REPLACE "(..)" "\\\\x\\1" escaped "${hex}")
  string(APPEND entries "{\"${name}\", {\"${escaped}\", ${size}}},\n")
endforeach()
file(WRITE "${OUTPUT}" "#include \"sim/base/embedded.hpp\"
namespace camsim {
constexpr EmbeddedFile all_embedded[] = {\n${entries}};
std::span<const EmbeddedFile> embedded_files() { return all_embedded; }
}\n")
