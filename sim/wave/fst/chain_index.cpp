#include "sim/wave/fst/chain_index.hpp"

#include "sim/wave/fst/cursor.hpp"

namespace camsim::wave::fst {
namespace {

struct IndexEntry {
  enum class Kind { still, chain, alias };

  Kind kind;
  /// How many handles keep still, the step from the last chain's start, or a handle from 1.
  std::uint64_t number;
};

IndexEntry take_entry(Cursor& entries) {
  const std::uint64_t code = entries.varint();
  if (code == 0) return {IndexEntry::Kind::alias, entries.varint()};
  return {code % 2 == 0 ? IndexEntry::Kind::still : IndexEntry::Kind::chain, code / 2};
}

/// Here an odd code is signed. Below 0 it is an alias, and 0 repeats the last alias.
IndexEntry take_entry2(Cursor& entries, std::uint64_t& last_alias) {
  if ((entries.rest().front() & 1) == 0) return {IndexEntry::Kind::still, entries.varint() / 2};
  const std::int64_t code = entries.signed_varint() >> 1;
  if (code > 0) return {IndexEntry::Kind::chain, static_cast<std::uint64_t>(code)};
  if (code < 0) last_alias = -code;
  if (last_alias == 0) return {IndexEntry::Kind::still, 1};
  return {IndexEntry::Kind::alias, last_alias};
}

}  // namespace

ChainIndex::ChainIndex(SectionType type, std::string_view data, std::string_view entries,
                       std::size_t handles) {
  Cursor index(entries, "a block's index");
  chain_of.reserve(handles);
  for (std::uint64_t last_alias = 0; !index.at_end();) {
    const auto [kind, number] = type == SectionType::block_with_aliases2
                                    ? take_entry2(index, last_alias)
                                    : take_entry(index);
    if ((kind == IndexEntry::Kind::still ? number : 1) > handles - chain_of.size())
      index.refuse("has too many variables");
    if (kind == IndexEntry::Kind::still) {
      chain_of.resize(chain_of.size() + number, still);
    } else if (kind == IndexEntry::Kind::alias) {
      if (number == 0 || number > chain_of.size()) index.refuse("has an alias of nothing");
      chain_of.push_back(chain_of[number - 1]);
    } else {
      if (number >= data.size()) index.refuse("points outside the block");
      // A chain ends where the next one starts.
      if (!chains.empty()) chains.back() = data.substr(0, number);
      data.remove_prefix(number);
      chain_of.push_back(static_cast<std::uint32_t>(chains.size()));
      chains.push_back(data);
    }
  }
  if (chain_of.size() < handles || (chains.empty() && data.size() > 1))
    index.refuse("has too few variables");
}

}  // namespace camsim::wave::fst
