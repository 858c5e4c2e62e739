// The rules that register tables, EEPROMs and serial ports hold a host to, on any chip.
#pragma once

#include "models/common/rules.hpp"

namespace camsim {
namespace shared_rule {

inline constexpr Rule register_read_only{"register.read-only",
                                         "write back the value that was read"};
inline constexpr Rule register_reserved{"register.reserved",
                                        "leave reserved bits at their default"};
inline constexpr Rule eeprom_page_overrun{"eeprom.page-overrun",
                                          "split writes at multiples of 8 bytes"};
inline constexpr Rule serial_word_format{"serial.word-format", "use 8 data bits and no parity"};

}  // namespace shared_rule

/// What a host can break by writing to a register table.
inline constexpr Rule register_rules[] = {shared_rule::register_read_only,
                                          shared_rule::register_reserved};

/// What a host can break by writing to an `I2cEeprom`.
inline constexpr Rule eeprom_rules[] = {shared_rule::eeprom_page_overrun};

/// What a host can break on any board with a serial port.
inline constexpr Rule serial_rules[] = {shared_rule::serial_word_format};

}  // namespace camsim
