// The declarations of a VCD file.
#include "sim/base/numbers.hpp"
#include "sim/base/text.hpp"
#include "sim/wave/readers/vcd_reader.hpp"

namespace camsim::wave {
namespace {

/// sigrok notes "Acquisition with 2/8 channels at 24 MHz".
std::optional<double> hertz_at_end(const std::vector<std::string>& words) {
  if (words.size() < 2 || !lower_case(words.back()).ends_with("hz")) return std::nullopt;
  try {
    return parse_rate(words[words.size() - 2] + words.back());
  } catch (const InputError&) {
    return std::nullopt;  // It is only a comment.
  }
}

Signal::Kind kind_of(const std::string& type, std::string_view width) {
  if (type == "event") return Signal::Kind::event;
  const bool is_value = type.find("real") != std::string::npos || type == "string" ||
                        type == "port" || width.find_first_not_of('0') == std::string_view::npos;
  return is_value ? Signal::Kind::value : Signal::Kind::logic;
}

}  // namespace

// A code can be any word, even "$end".
std::vector<std::string> VcdReader::read_section(std::size_t literal_words) {
  constexpr std::size_t most_kept = 32;
  std::vector<std::string> section;
  for (std::string_view word = words_.next();
       !same_name(word, "$end") || (!section.empty() && section.size() + 1 == literal_words);
       word = words_.next()) {
    if (word.empty()) fail_truncated();
    if (section.size() < most_kept) section.emplace_back(word);
  }
  return section;
}

void VcdReader::read_header() {
  constexpr int most_stray_words = 256;  // Such as a simulator's banner.
  Scopes scopes;
  bool has_keyword = false;
  includes_end_ = true;
  for (int strays = 0;;) {
    const std::string_view word = words_.next();
    const std::string keyword = lower_case(word);
    if (word.empty() && has_keyword) fail_truncated();
    if (word.empty() && strays == 0) fail("the file is empty");
    // Migen ends its declarations without a word.
    const bool is_time = word.size() > 1 && word[0] == '#' && std::isdigit(word[1] & 0x7F) != 0;
    if (wire_count() > 0 && (is_time || keyword == "$dumpvars")) {
      words_.skip_to(word.data());
      break;
    }
    if (!word.starts_with('$')) {
      if (!word.empty() && ++strays <= most_stray_words) continue;
      if (has_keyword) fail("expected a keyword, not {}", quote(word));
      fail("not a VCD file; a table's name must end in .csv, .tsv or .txt");
    }
    has_keyword = true;
    if (keyword == "$end") continue;
    const std::vector<std::string> words = read_section(keyword == "$var" ? 3 : 0);
    if (keyword == "$enddefinitions") break;
    if (keyword == "$var") {
      declare_variable(scopes.path(), words);
    } else if (keyword == "$scope") {
      scopes.enter(words.size() > 1 ? words[1] : "");
    } else if (keyword == "$upscope") {
      scopes.leave();
    } else if (!words.empty()) {
      read_remark(keyword, words);
    }
  }
  has_exact_times_ = resolution_ == Time(1);  // Unless a comment has given a rate of sampling.
  resolution_ = std::max(resolution_, scale_.tick());
}

void VcdReader::read_remark(const std::string& keyword, const std::vector<std::string>& words) {
  if (keyword == "$timescale") {
    scale_ = TickScale::parse(join(words, ""));
  } else if (keyword == "$version") {
    written_by_camsim_ = same_name(words[0], "camsim");
    if (written_by_camsim_ || same_name(words[0], "camsim-fst")) includes_end_ = false;
  } else if (keyword == "$comment" && same_name(words[0], "clock") && written_by_camsim_) {
    clock_hertz_ = hertz_at_end(words);
  } else if (keyword == "$comment" && same_name(words[0], "acquisition")) {
    resolution_ = from_seconds(1 / hertz_at_end(words).value_or(1e12));
    includes_end_ = false;
  }
}

void VcdReader::declare_variable(const std::string& scope, const std::vector<std::string>& words) {
  if (words.size() < 4) fail("$var needs a type, a width, a code and a name");
  Variable& known = *slot(words[2], true);
  if (known.first_wire < 0) {
    const Signal::Kind kind = kind_of(lower_case(words[0]), words[1]);
    known.width = kind == Signal::Kind::logic
                      ? static_cast<int>(parse_integer(words[1], 1, widest_vector))
                      : 0;
    known.first_wire = allocate_wires(std::max(known.width, 1));
    if (known.width == 0) oddities_[known.first_wire] = kind;
  }
  // An alias has the first declaration's type and width, whatever it says.
  declare(scope, join({words.begin() + 3, words.end()}, " "), std::max(known.width, 1),
          known.first_wire, known.width > 0 ? Signal::Kind::logic : oddities_[known.first_wire]);
}

VcdReader::Variable* VcdReader::slot(std::string_view code, bool create) {
  const auto digit = [&](std::size_t n) { return static_cast<unsigned char>(code[n]); };
  if (code.size() == 1) return &short_codes_[digit(0)];
  if (code.size() == 2 && (digit(0) | digit(1)) < 128)
    return &short_codes_[digit(0) << 7 | digit(1)];
  if (create) return &long_codes_[std::string(code)];
  const auto found = long_codes_.find(std::string(code));
  return found == long_codes_.end() ? nullptr : &found->second;
}

}  // namespace camsim::wave
