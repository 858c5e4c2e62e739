#include "sim/wave/readers/fst_reader.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "sim/base/text.hpp"
#include "sim/base/words.hpp"
#include "sim/wave/fst/file.hpp"
#include "sim/wave/readers/tick_scale.hpp"

namespace camsim::wave {
namespace {

/// Names are cut into words as in a VCD, so that a file pairs with its VCD.
std::vector<std::string> words_of_name(std::string_view name) {
  std::string text(name);
  std::ranges::replace_if(text, Words::is_blank, ' ');
  std::vector<std::string> words = split(text, " ");
  // vcd2fst takes this for the name of a scope that has none.
  words.erase(std::ranges::find(words, "$end"), words.end());
  return words;
}

TickScale scale_of_exponent(int exponent) {
  std::uint64_t factor = 1, divisor = 1;
  for (int n = exponent; n > -12; --n) factor *= 10;
  for (int n = exponent; n < -12; ++n) divisor *= 10;
  return TickScale(factor, divisor);
}

Signal::Kind kind_of_handle(fst::Handle handle) {
  if (handle.type == fst::Tag::event) return Signal::Kind::event;
  const bool is_value = handle.is_real() || handle.type == fst::Tag::string ||
                        handle.type == fst::Tag::port || handle.length == 0;
  return is_value ? Signal::Kind::value : Signal::Kind::logic;
}

class FstReader : public Reader {
 public:
  FstReader(const Path& path, std::ifstream stream) : Reader(path) {
    for (std::size_t digit = 0; digit < levels_.size(); ++digit)
      levels_[digit] = level_of(static_cast<char>(digit));
    levels_['?'] = Level::unknown;  // A digit that the file's writer did not know.
    naming_the_file([&] { open(std::move(stream)); });
  }

  bool read(std::vector<Change>& changes) override {
    return naming_the_file([&] { return read_changes(changes); });
  }

  double progress() const override { return file_->progress(); }
  bool may_lack_values(int wire) const override {
    return variables_[handle_of(wire)].handle.is_real();
  }

  void read_only(std::span<const int> wires) override {
    wanted_.assign(wanted_.size(), false);
    for (const int wire : wires) wanted_[handle_of(wire)] = true;
  }

 private:
  struct Variable {
    fst::Handle handle;
    Signal::Kind kind;
    int first_wire;
  };

  template <typename Work>
  std::invoke_result_t<Work> naming_the_file(Work work) const {
    try {
      return work();
    } catch (const InputError& error) {
      fail("{}: {}", path().string(), error.what());
    } catch (const std::bad_alloc&) {
      fail("{}: there is not enough memory for the FST file", path().string());
    }
  }

  void open(std::ifstream stream) {
    Scopes scopes;
    const fst::HierarchyVisitor visitor{
        [&](std::string_view name) {
          const std::vector<std::string> words = words_of_name(name);
          scopes.enter(words.empty() ? "" : words.front());
        },
        [&] { scopes.leave(); },
        [&](std::string_view name, std::size_t index, fst::Handle handle) {
          declare_variable(scopes.path(), join(words_of_name(name), " "), index, handle);
        }};
    file_ = std::make_unique<fst::File>(path(), std::move(stream), visitor);
    wanted_.assign(variables_.size(), true);

    const fst::Header& header = file_->header();
    scale_ = scale_of_exponent(header.exponent);
    resolution_ = scale_.tick();
    has_exact_times_ = true;
    rounds_reals_ = true;
    const std::vector<std::string> version = words_of_name(header.version);
    includes_end_ = version.empty() || !has_name({"camsim", "camsim-fst"}, version.front());
    if (!file_->is_finished()) omit("", "changes that the simulator had not finished writing");
  }

  void declare_variable(const std::string& scope, const std::string& name, std::size_t index,
                        fst::Handle handle) {
    if (name.empty()) fail("a variable has no name");
    const Signal::Kind kind = kind_of_handle(handle);
    const std::uint32_t bits = kind == Signal::Kind::logic ? handle.length : 1;
    const auto width = static_cast<int>(std::min<std::uint32_t>(bits, widest_vector + 1));
    // A port has a state and two strengths for each bit, and two blanks.
    if (handle.length > 3 * widest_vector + 2) fail("a signal has 1 to {} bits", widest_vector);
    if (index == variables_.size()) variables_.push_back({handle, kind, allocate_wires(width)});
    declare(scope, name, width, variables_[index].first_wire, kind);
    if (handle.type == fst::Tag::integer && handle.length == 1)  // As GHDL 2 writes them.
      omit(signals().back().path, "an integer of which the file has only the lowest bit");
  }

  std::size_t handle_of(int wire) const {
    return std::ranges::upper_bound(variables_, wire, {}, &Variable::first_wire) -
           variables_.begin() - 1;
  }

  bool read_changes(std::vector<Change>& changes) {
    constexpr std::size_t batch = 1024;
    constexpr int most_steps = 1 << 16;  // The caller must get to see a Ctrl-C.
    if (block_ == nullptr) block_ = file_->next_block(wanted_);
    if (block_ == nullptr) {
      go_to(file_->header().end);
      return false;
    }
    fst::Record record{};
    for (int steps = 0; steps < most_steps && changes.size() < batch; ++steps) {
      if (block_->next_record(record)) {
        take(record, changes);
      } else if (block_->next_moment()) {
        go_to(block_->time());
      } else {
        block_ = nullptr;
        break;
      }
    }
    return true;
  }

  void go_to(std::uint64_t ticks) {
    if (ticks < ticks_) fail("time goes backwards to #{}", ticks);
    if (!scale_.holds(ticks)) scale_.refuse(fmt::format("#{}", ticks));
    const Time time = scale_(ticks);
    if (time == end_ && ticks != ticks_ && !std::exchange(lost_time_, true))
      omit("", "moments less than 1 ps apart");
    if (ticks != ticks_) rounding_hash_ += scale_.hash_of_rounding(ticks);
    ticks_ = ticks;
    end_ = time;
  }

  void take(const fst::Record& record, std::vector<Change>& changes) {
    const Variable& variable = variables_[record.handle];
    int wire = variable.first_wire;
    if (variable.kind == Signal::Kind::logic) {
      for (const char& digit : record.value) {
        const std::optional<Level> level = levels_[static_cast<unsigned char>(digit)];
        if (!level) fail("{} is not a logic level", quote({&digit, 1}));
        Change& change = changes.emplace_back();
        change.at = end_;
        change.wire = wire++;
        change.level = *level;
      }
    } else if (variable.kind == Signal::Kind::value || record.value == "1") {
      give_value(wire, keeps_values(wire) ? text_of(variable.handle, record.value) : "", changes);
    }
  }

  std::string text_of(fst::Handle handle, std::string_view value) const {
    if (handle.is_real()) return Value::of_real(file_->real_from(value));
    if (handle.length > 0)
      return Value::of_digits(handle.type == fst::Tag::port ? 'p' : 'b', value);
    if (value.size() > fst::longest_text)
      fail("a string is longer than the limit of {} bytes", fst::longest_text);
    return Value::of_string(value);
  }

  std::unique_ptr<fst::File> file_;
  fst::Block* block_ = nullptr;
  std::vector<Variable> variables_;  // One for each handle.
  std::vector<bool> wanted_;
  std::array<std::optional<Level>, 256> levels_;
  TickScale scale_;
  std::uint64_t ticks_ = 0;
  bool lost_time_ = false;
};

}  // namespace

std::unique_ptr<Reader> open_fst(const Path& path) {
  std::ifstream stream(path, std::ios::binary);
  if (!stream) fail_errno("cannot read {}", path.string());
  constexpr int start_of_gzip = 0x1F;
  std::error_code missing;
  if (is_regular_file(path, missing) && stream.peek() == start_of_gzip)
    fail("{}: FST is packed already; gunzip it", path.string());
  return std::make_unique<FstReader>(path, std::move(stream));
}

}  // namespace camsim::wave
