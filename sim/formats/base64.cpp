#include "sim/formats/base64.hpp"

#include <yaml-cpp/binary.h>

namespace camsim {

std::string to_base64(std::string_view bytes) {
  return YAML::EncodeBase64(reinterpret_cast<const unsigned char*>(bytes.data()), bytes.size());
}

std::string from_base64(std::string_view text) {
  const std::vector<unsigned char> bytes = YAML::DecodeBase64(std::string(text));
  return {bytes.begin(), bytes.end()};
}

}  // namespace camsim
