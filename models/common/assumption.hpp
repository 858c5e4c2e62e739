// What a model does on our word rather than the datasheet's. Assumed numbers are in Constants.
#pragma once

#include <string_view>

namespace camsim {

struct Assumption {
  enum class Kind {
    chosen,    ///< The datasheet is silent, or its figure is lost.
    conflict,  ///< The datasheet says two things, and we follow one.
    left_out,  ///< The datasheet describes it, and the model does not have it.
  };

  Kind kind;
  std::string_view topic;
  std::string_view text;
};

namespace assume {

/// Makes a table's row for behaviour on which the datasheet is silent.
constexpr Assumption chosen(std::string_view topic, std::string_view text) {
  return {Assumption::Kind::chosen, topic, text};
}
/// Makes a table's row for a point on which the datasheet says two things.
constexpr Assumption conflict(std::string_view topic, std::string_view text) {
  return {Assumption::Kind::conflict, topic, text};
}
/// Makes a table's row for something that the datasheet describes and the model lacks.
constexpr Assumption left_out(std::string_view topic, std::string_view text) {
  return {Assumption::Kind::left_out, topic, text};
}

}  // namespace assume
}  // namespace camsim
