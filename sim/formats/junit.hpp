// JUnit's XML, the report that CI systems read.
#pragma once

#include <string>
#include <vector>

namespace camsim {

struct JunitCase {
  enum class Result { passed, failure, error, skipped };

  std::string name;
  std::string class_name;
  std::string file;
  Result result;
  /// Its first line is the message. For a case that has passed, it is the output.
  std::string text = {};
  double seconds = 0;
};

std::string to_junit(const std::vector<JunitCase>& cases);

}  // namespace camsim
