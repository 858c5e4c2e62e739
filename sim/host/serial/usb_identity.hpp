// What a USB adapter says of itself.
#pragma once

#include <string>
#include <string_view>

namespace camsim {

struct UsbIdentity {
  /// Reads "VID:PID[:SERIAL]". An empty text gives the default.
  static UsbIdentity parse(std::string_view text);
  std::string to_string() const;

  // Four hexadecimal digits each. By default those of the FT232R, the commonest adapter.
  std::string vendor = "0403";
  std::string product = "6001";
  std::string serial;  ///< Empty unless the user chose one.
};

}  // namespace camsim
