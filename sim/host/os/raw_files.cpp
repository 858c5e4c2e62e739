#include "sim/host/os/raw_files.hpp"

#include "sim/base/error.hpp"
#include "sim/host/os/modules.hpp"

namespace camsim {

std::string encode_in_module(const imaging::SensorFrame& frame, RawFormat format) {
  void* function = function_in_module("camsim_raw_files.so", "camsim_encode_raw_file",
                                      "FITS and TIFF cannot be written");
  std::string out;
  if (!reinterpret_cast<decltype(&camsim_encode_raw_file)>(function)(&frame, format, &out))
    fail("cannot encode the frame: {}", out);
  return out;
}

}  // namespace camsim
