#include "sim/wave/writers/fst_writer.hpp"

#include <fstapi.h>

#include <array>
#include <bit>
#include <cmath>
#include <memory>

#include "sim/base/error.hpp"
#include "sim/wave/readers/fst_reader.hpp"

namespace camsim::wave {
namespace {

class FstWriter : public MomentWriter {
 public:
  // The library wants a name of its own, and makes more files beside it.
  FstWriter(const Path& path, const Layout& layout)
      : MomentWriter(layout, layout.timescale),
        file_(path),
        fst_(fstWriterCreate(draft().c_str(), 1), fstWriterClose) {
    if (!fst_) fail_errno("cannot write {}", draft().string());
    fstWriterSetPackType(fst_.get(), FST_WR_PT_LZ4);
    fstWriterSetVersion(fst_.get(), "camsim-fst");
    fstWriterSetDate(fst_.get(), "");
    fstWriterSetTimescale(fst_.get(),
                          static_cast<int>(std::lround(std::log10(to_seconds(layout.timescale)))));
    fstWriterSetScope(fst_.get(), FST_ST_VCD_MODULE, layout.title.c_str(), nullptr);
    for (const Layout::Pin& pin : layout.pins) {
      handles_[pin.bit] =
          fstWriterCreateVar(fst_.get(), FST_VT_VCD_WIRE, FST_VD_IMPLICIT, 1, pin.name.c_str(), 0);
    }
    fstWriterSetUpscope(fst_.get());
  }

 private:
  Path draft() const { return scratch_.path() / "draft.fst"; }

  void write_moment(Tick tick, PinMask /*levels*/, PinMask changed) override {
    fstWriterEmitTimeChange(fst_.get(), tick);
    for (; changed != 0; changed &= changed - 1) {
      const int bit = std::countr_zero(changed);
      const char value[] = {symbol_of(bit), '\0'};
      fstWriterEmitValueChange(fst_.get(), handles_[bit], value);
    }
  }

  void close(Tick end) override {
    fstWriterEmitTimeChange(fst_.get(), end);
    fst_.reset();
    open_fst(draft());  // The library does not report a full disk; this does.
    InputFile written(draft(), InputFile::Content::binary);
    for (std::string block; written.read(block, 1 << 20); block.clear()) file_.write(block);
    file_.commit();
  }

  AtomicFile file_;
  TemporaryFolder scratch_;
  std::unique_ptr<void, void (*)(void*)> fst_;
  std::array<fstHandle, 64> handles_{};
};

}  // namespace

std::unique_ptr<Writer> create_fst(const Path& path, const Layout& layout) {
  return std::make_unique<FstWriter>(path, layout);
}

}  // namespace camsim::wave
