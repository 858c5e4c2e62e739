#include "sim/wave/writers/fst_sections.hpp"

#include <lz4.h>
#include <zlib.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <map>
#include <memory>
#include <utility>

#include "sim/wave/fst/format.hpp"

namespace camsim::wave {
namespace {

/// Blocks end where GTKWave's writer would have filled this much memory.
constexpr std::uint64_t fst_block_load = 1 << 27;

/// Seven bits to a byte, the lowest first.
void put_varint(std::string& out, std::uint64_t value) {
  for (; value >= 0x80; value >>= 7) out += static_cast<char>(value | 0x80);
  out += static_cast<char>(value);
}

void put_signed_varint(std::string& out, std::int64_t value) {
  for (; value < -0x40 || value >= 0x40; value >>= 7) out += static_cast<char>(value | 0x80);
  out += static_cast<char>(value & 0x7F);
}

std::string big_endian(std::initializer_list<std::uint64_t> values) {
  std::string out;
  for (const std::uint64_t value : values) {
    for (int shift = 56; shift >= 0; shift -= 8) out += static_cast<char>(value >> shift);
  }
  return out;
}

std::string bytes_of_real(double value) {
  const auto bytes = std::bit_cast<std::array<char, sizeof value>>(value);
  return {bytes.begin(), bytes.end()};
}

std::string fst_section(fst::SectionType type, const std::string& content) {
  return static_cast<char>(type) + big_endian({8 + content.size()}) + content;
}

/// Readers take data as it is if its two lengths are equal.
std::string deflated_if_shorter(const std::string& plain, int level) {
  uLongf size = compressBound(plain.size());
  std::string packed(size, '\0');
  const int status = compress2(reinterpret_cast<Bytef*>(packed.data()), &size,
                               reinterpret_cast<const Bytef*>(plain.data()), plain.size(), level);
  return status == Z_OK && size < plain.size() ? packed.substr(0, size) : plain;
}

std::string lz4_of(const std::string& plain) {
  const int size = static_cast<int>(plain.size());
  const int bound = LZ4_compressBound(size);
  const auto room = std::make_unique_for_overwrite<char[]>(bound);
  return {room.get(), room.get() + LZ4_compress_default(plain.data(), room.get(), size, bound)};
}

/// After its length when unpacked, or after 0 if packing does not pay.
std::string packed_chain(const std::string& codes) {
  const std::string lz4 = codes.size() > 32 ? lz4_of(codes) : codes;
  const bool pays = lz4.size() < codes.size();
  std::string out;
  put_varint(out, pays ? codes.size() : 0);
  return out + (pays ? lz4 : codes);
}

}  // namespace

FstBlock::FstBlock(const Layout& layout)
    : opening_(layout.pins.size(), 'x'),
      chains_(first_real + layout.voltages.size()),
      reals_(layout.voltages.size()) {
  for (const Layout::Pin& pin : layout.pins) bits_.push_back(pin.bit);
  for (int n = 0; n < std::ssize(reals_); ++n) {
    bits_.push_back(first_real + n);
    opening_ += bytes_of_real(0);
  }
}

bool FstBlock::is_full() const { return load_ >= fst_block_load; }

void FstBlock::add_moment(Tick tick) {
  if (moments_++ == 0) begin_ = tick;
  put_varint(times_, tick - std::exchange(end_, tick));
}

void FstBlock::add_changes(PinMask changed, PinMask levels, PinMask released) {
  const std::uint32_t moment = moments_ - 1;
  load_ += 6 * static_cast<std::uint64_t>(std::popcount(changed));
  levels_ = levels;
  released_ = released;
  for (; changed != 0; changed &= changed - 1) {
    const int bit = std::countr_zero(changed);
    Chain& chain = chains_[bit];
    const std::uint32_t gap = moment - std::exchange(chain.last_moment, moment);
    if (gap >= 0x80) load_ += (std::bit_width(gap) - 1) / 7;
    put_varint(chain.codes,
               is_high(released, bit) ? gap << 4 | 3 : gap << 2 | (levels >> bit & 1) << 1);
  }
}

void FstBlock::add_real(std::size_t index, double value) {
  Chain& chain = chains_[first_real + index];
  const std::uint32_t moment = moments_ - 1;
  put_varint(chain.codes, (moment - std::exchange(chain.last_moment, moment)) << 1 | 1);
  chain.codes += bytes_of_real(value);
  load_ += 5 + sizeof value;
  reals_[index] = value;
}

std::string FstBlock::take() {
  std::uint64_t unpacked = 0;
  for (const int bit : bits_) unpacked += chains_[bit].codes.size();
  std::string out =
      big_endian({static_cast<std::uint64_t>(begin_), static_cast<std::uint64_t>(end_), unpacked});
  const std::string opening = deflated_if_shorter(opening_, 4);
  for (const std::size_t size : {opening_.size(), opening.size(), bits_.size()})
    put_varint(out, size);
  out += opening;
  put_varint(out, bits_.size());
  out += packed_chains();
  const std::string times = deflated_if_shorter(times_, 9);
  out += times + big_endian({times_.size(), times.size(), moments_});
  start_again();
  return fst_section(fst::SectionType::block_with_aliases2, out);
}

/// The chains, and then an index. An even entry passes over pins that keep still. An odd one is
/// a step to the next chain or, if negative, the earlier pin whose chain is the same.
std::string FstBlock::packed_chains() const {
  std::string out(1, static_cast<char>(fst::Packing::lz4));
  std::string index;
  std::map<std::string_view, std::int64_t> pin_with_chain;
  std::int64_t pin = 0, still = 0, last_place = 0, last_twin = 0;
  for (const int bit : bits_) {
    const std::string& codes = chains_[bit].codes;
    ++pin;
    if (codes.empty()) {
      ++still;
      continue;
    }
    if (still > 0) put_varint(index, 2 * std::exchange(still, 0));
    if (const auto [twin, is_new] = pin_with_chain.emplace(codes, pin); !is_new) {
      const bool again = std::exchange(last_twin, twin->second) == twin->second;
      put_signed_varint(index, again ? 1 : 1 - 2 * last_twin);
      continue;
    }
    const std::int64_t place = std::ssize(out);
    put_signed_varint(index, 1 + 2 * (place - std::exchange(last_place, place)));
    out += packed_chain(codes);
  }
  if (still > 0) put_varint(index, 2 * still);
  return out + index + big_endian({index.size()});
}

void FstBlock::start_again() {
  opening_.clear();
  for (const int bit : bits_) {
    if (bit >= first_real) {
      opening_ += bytes_of_real(reals_[bit - first_real]);
    } else {
      opening_ += is_high(released_, bit) ? 'z' : is_high(levels_, bit) ? '1' : '0';
    }
  }
  for (Chain& chain : chains_) chain.codes.clear(), chain.last_moment = 0;
  times_.clear();
  moments_ = 0;
  load_ = 1;
  add_moment(std::exchange(end_, 0));
}

std::string fst_header(const Layout& layout, Tick begin, Tick end, std::uint64_t blocks) {
  const std::uint64_t pins = layout.pins.size() + layout.voltages.size();
  std::string out =
      big_endian({static_cast<std::uint64_t>(begin), static_cast<std::uint64_t>(end)});
  out += bytes_of_real(fst::byte_order_mark);
  out += big_endian({fst_block_load, /*scopes*/ 1, pins, pins, blocks});
  out += static_cast<char>(std::lround(std::log10(to_seconds(layout.timescale))));
  out += "camsim-fst";
  out.resize(fst::header_size);  // No date, Verilog's types, and no shift of time.
  return fst_section(fst::SectionType::header, out);
}

std::string fst_declarations(const Layout& layout) {
  const std::uint64_t pins = layout.pins.size() + layout.voltages.size();
  const std::string widths = deflated_if_shorter(
      std::string(layout.pins.size(), 1) +
          std::string(layout.voltages.size(), static_cast<char>(fst::geometry_of_real)),
      9);
  const auto bytes = [](auto... codes) { return std::string{static_cast<char>(codes)...}; };
  std::string tree = bytes(fst::Tag::scope, fst::module_scope) + layout.title + bytes(0, 0);
  for (const Layout::Pin& pin : layout.pins)
    tree += bytes(fst::Tag::wire, fst::implicit_direction) + pin.name + bytes(0, /*width*/ 1, 0);
  for (const std::string& name : layout.voltages)
    tree += bytes(fst::Tag::real, fst::implicit_direction) + name + bytes(0, sizeof(double), 0);
  tree += bytes(fst::Tag::scope_end);
  return fst_section(fst::SectionType::geometry, big_endian({pins, pins}) + widths) +
         fst_section(fst::SectionType::hierarchy_lz4, big_endian({tree.size()}) + lz4_of(tree));
}

}  // namespace camsim::wave
