#include "sim/formats/junit.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "sim/base/text.hpp"

namespace camsim {
namespace {

std::string element_in(const JunitCase& one) {
  constexpr std::string_view tags[] = {"system-out", "failure", "error", "skipped"};
  const std::string message =
      one.result == JunitCase::Result::passed
          ? ""
          : fmt::format(R"( message="{}")", escape_markup(one.text.substr(0, one.text.find('\n'))));
  return fmt::format("<{0}{1}>{2}</{0}>", tags[static_cast<int>(one.result)], message,
                     escape_markup(one.text));
}

}  // namespace

std::string to_junit(const std::vector<JunitCase>& cases) {
  using enum JunitCase::Result;
  std::string xml;
  double seconds = 0;
  for (const JunitCase& one : cases) {
    seconds += one.seconds;
    xml += fmt::format(R"(    <testcase name="{}" classname="{}" file="{}" time="{:.3f}")",
                       escape_markup(one.name), escape_markup(one.class_name),
                       escape_markup(one.file), one.seconds);
    xml += one.result == passed && one.text.empty()
               ? "/>\n"
               : fmt::format(">\n      {}\n    </testcase>\n", element_in(one));
  }
  const auto count = [&](JunitCase::Result result) {
    return std::ranges::count(cases, result, &JunitCase::result);
  };
  const std::string totals =
      fmt::format(R"(name="camsim" tests="{}" failures="{}" errors="{}" time="{:.3f}")",
                  cases.size(), count(failure), count(error), seconds);
  return fmt::format(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {0}>\n  <testsuite {0}{1}>\n{2}"
      "  </testsuite>\n</testsuites>\n",
      totals, count(skipped) > 0 ? fmt::format(R"( skipped="{}")", count(skipped)) : "", xml);
}

}  // namespace camsim
