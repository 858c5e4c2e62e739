#include "sim/wave/writers/fst_writer.hpp"

#include <optional>

#include "sim/wave/writers/fst_sections.hpp"

namespace camsim::wave {
namespace {

class FstWriter : public MomentWriter {
 public:
  FstWriter(const Path& path, const Layout& layout)
      : MomentWriter(layout, layout.timescale),
        layout_(layout),
        file_(path),
        blocks_file_(scratch_.path() / "blocks"),
        block_(layout) {}

 private:
  void write_moment(Tick tick, PinMask levels, PinMask changed) override {
    if (!first_tick_) first_tick_ = tick;
    if (block_.is_full()) write_block();
    block_.add_moment(tick);
    block_.add_changes(changed, levels, released());
  }

  void write_voltage(std::size_t index, double volts) override { block_.add_real(index, volts); }

  void write_block() {
    blocks_file_.write(block_.take());
    ++block_count_;
  }

  void close(Tick end) override {
    block_.add_moment(end);
    write_block();
    blocks_file_.commit();
    file_.write(fst_header(layout_, first_tick_.value_or(end), end, block_count_));
    InputFile blocks(scratch_.path() / "blocks", InputFile::Content::binary);
    for (std::string part; blocks.read(part, 1 << 20); part.clear()) file_.write(part);
    file_.write(fst_declarations(layout_));
    file_.commit();
  }

  Layout layout_;
  AtomicFile file_;
  TemporaryFolder scratch_;
  AtomicFile blocks_file_;  // The header comes first and counts them, and `file_` may be a pipe.
  FstBlock block_;
  std::uint64_t block_count_ = 0;
  std::optional<Tick> first_tick_;
};

}  // namespace

std::unique_ptr<Writer> create_fst(const Path& path, const Layout& layout) {
  return std::make_unique<FstWriter>(path, layout);
}

}  // namespace camsim::wave
