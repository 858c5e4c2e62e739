// Value change dumps, IEEE 1364 section 18. Real, string and event variables are passed over.
#pragma once

#include <unordered_map>

#include "sim/wave/readers/reader.hpp"
#include "sim/wave/readers/tick_scale.hpp"
#include "sim/wave/readers/words.hpp"

namespace camsim::wave {

class VcdReader : public Reader {
 public:
  explicit VcdReader(const Path& path);

  bool read(std::vector<Change>& changes) override;
  double progress() const override { return words_.progress(); }

 private:
  struct Variable {
    int first_wire = -1;
    int width = 0;  ///< 0 for one that is passed over.
  };

  template <typename Work>
  auto blaming_the_line(Work work);
  void read_header();
  std::vector<std::string> read_section();
  void declare_variable(const std::string& scope, const std::vector<std::string>& words);
  Variable* slot(std::string_view code, bool create);
  const Variable& variable(std::string_view code);
  bool read_changes(std::vector<Change>& changes);
  void read_plain_words(std::vector<Change>& changes);
  void read_time(std::string_view word);
  void read_vector(std::string_view word, std::vector<Change>& changes);
  void read_keyword(std::string_view word);

  Words words_;
  TickScale scale_;
  std::vector<Variable> short_codes_;
  std::unordered_map<std::string, Variable> long_codes_;
  std::vector<Change> plain_;  // Room that is filled without a check for each change.
  std::string digits_;
  bool in_dump_ = false;
  bool written_by_camsim_ = false;
  bool last_was_time_ = false;
};

/// Also takes VHDL's nine values. Fails for anything else.
Level level_from(char digit);

}  // namespace camsim::wave
