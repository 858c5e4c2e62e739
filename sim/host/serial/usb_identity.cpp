#include "sim/host/serial/usb_identity.hpp"

#include <algorithm>
#include <utility>

#include "sim/base/error.hpp"
#include "sim/base/text.hpp"

namespace camsim {
namespace {

std::string_view take_usb_part(std::string_view& text) {
  const std::size_t colon = text.find(':');
  return std::exchange(text, colon == text.npos ? "" : text.substr(colon + 1)).substr(0, colon);
}

std::string usb_number(std::string_view text) {
  std::string digits = lower_case(trim(text));
  if (digits.starts_with("0x")) digits.erase(0, 2);
  if (digits.empty() || digits.size() > 4 ||
      digits.find_first_not_of("0123456789abcdef") != digits.npos) {
    fail("expected VID:PID[:SERIAL] with hexadecimal numbers, such as 0403:6001:A1B2");
  }
  return std::string(4 - digits.size(), '0') + digits;
}

}  // namespace

UsbIdentity UsbIdentity::parse(std::string_view text) {
  UsbIdentity identity;
  if (text.empty()) return identity;
  identity.vendor = usb_number(take_usb_part(text));
  identity.product = usb_number(take_usb_part(text));
  identity.serial = text;
  // It becomes part of a file's name, in which udev allows just these.
  const auto allowed = [](unsigned char letter) {
    return std::isalnum(letter) != 0 ||
           std::string_view("#+-.:=@_").find(letter) != std::string::npos;
  };
  constexpr std::size_t longest_usb_string = 126;
  if (text.size() > longest_usb_string || !std::ranges::all_of(text, allowed))
    fail("a serial number has at most {} letters, digits and #+-.:=@_", longest_usb_string);
  return identity;
}

std::string UsbIdentity::to_string() const {
  return vendor + ':' + product + (serial.empty() ? "" : ':' + serial);
}

}  // namespace camsim
