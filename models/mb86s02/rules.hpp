// What the MB86S02 asks of its host.
#pragma once

#include "models/common/rules.hpp"

namespace camsim::mb86s02 {
namespace rule {

inline constexpr Rule no_register{"mb86s02.no-register", "write to addresses 00h to 6Fh only"};
inline constexpr Rule not_listening{"mb86s02.not-listening",
                                    "raise XRESET, lower PDWN, and wait until XMM is high"};
inline constexpr Rule out_of_range{"mb86s02.out-of-range",
                                   "keep to the values that `describe` lists"};
inline constexpr Rule scl_rate{"mb86s02.scl-rate", "clock the bus at 400 kHz or less"};
inline constexpr Rule window_off_array{
    "mb86s02.window-off-array", "keep each window within the array's 373 columns and 301 rows"};

}  // namespace rule

/// All of the rules above. Those that several chips share are in `shared_rules.hpp`.
inline constexpr Rule rules[] = {rule::no_register, rule::not_listening, rule::out_of_range,
                                 rule::scl_rate, rule::window_off_array};

}  // namespace camsim::mb86s02
