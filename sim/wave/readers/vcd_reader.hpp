// Value change dumps, IEEE 1364 section 18, with the liberties that simulators take.
#pragma once

#include <unordered_map>

#include "sim/base/error.hpp"
#include "sim/base/words.hpp"
#include "sim/wave/readers/reader.hpp"
#include "sim/wave/readers/tick_scale.hpp"

namespace camsim::wave {

class VcdReader : public Reader {
 public:
  explicit VcdReader(const Path& path);

  bool read(std::vector<Change>& changes) override;
  double progress() const override { return words_.progress(); }

 private:
  struct Variable {
    int first_wire = -1;
    int width = 0;  ///< 0 for a value or an event.
  };

  [[noreturn]] static void fail_truncated() { fail("the file is truncated"); }
  [[noreturn]] void blame(const InputError& error) const;

  // In vcd_header.cpp.
  void read_header();
  std::vector<std::string> read_section(std::size_t literal_words = 0);
  void read_remark(const std::string& keyword, const std::vector<std::string>& words);
  void declare_variable(const std::string& scope, const std::vector<std::string>& words);
  Variable* slot(std::string_view code, bool create);

  const Variable& variable(std::string_view code);
  const Variable& next_variable();
  bool read_changes(std::vector<Change>& changes);
  void read_plain_words(std::vector<Change>& changes);
  void read_time(std::string_view word);
  void read_keyword(std::string_view word);
  void read_change(std::string_view word, std::vector<Change>& changes);
  void set_bits(const Variable& target, std::string_view digits, std::vector<Change>& changes);
  void set_value(int wire, std::vector<Change>& changes);
  void omit_once(int wire, std::string_view what);

  Words words_;
  TickScale scale_;
  std::vector<Variable> short_codes_;
  std::unordered_map<std::string, Variable> long_codes_;
  // The wires that are not plain logic, or have not been given plain logic.
  std::unordered_map<int, Signal::Kind> oddities_;
  std::vector<Change> plain_;  // Room that is filled without a check for each change.
  std::string value_;          // With its mark: "b10", "r0.5".
  std::uint64_t ticks_ = 0;
  bool in_dump_ = false;
  bool written_by_camsim_ = false;
  bool last_was_time_ = false;
  bool lost_time_ = false;
};

}  // namespace camsim::wave
