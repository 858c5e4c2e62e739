#pragma once

#include <optional>
#include <string>

#include "sim/wave/fst/block.hpp"
#include "sim/wave/fst/source.hpp"

namespace camsim::wave::fst {

struct Header {
  std::uint64_t end = 0;
  std::uint64_t variables = 0;
  std::uint64_t blocks = 0;
  int exponent = 0;  ///< A tick lasts ten to this power, in seconds.
  bool swaps_reals = false;
  std::string version;
};

/// An FST file, one block at a time. Its errors are `InputError`s that do not name it.
class File {
 public:
  /// Checks that all sections are there, and shows `visitor` the hierarchy. `stream` is the file
  /// at `path`, just opened.
  File(const Path& path, std::ifstream stream, const HierarchyVisitor& visitor);

  const Header& header() const { return header_; }
  /// False if its writer was stopped, or is still at work. The file then ends with the last block
  /// that is whole.
  bool is_finished() const { return is_finished_; }
  /// From 0 to 1.
  double progress() const;

  /// Null after the last. Only the `wanted` handles have records. The block before it is gone.
  Block* next_block(const std::vector<bool>& wanted);

  /// What the value of a real's record stands for.
  double real_from(std::string_view bytes) const;

 private:
  struct Section {
    SectionType type;
    std::uint64_t offset;  ///< Of its content.
    std::uint64_t size;

    bool is_block() const;
    bool is_hierarchy() const;
  };

  struct Declarations {
    std::optional<Buffer> hierarchy;
    std::optional<Buffer> geometry;
  };

  Section section_at(std::uint64_t offset);
  Buffer content_of(const Section& section);
  void read_header();
  Declarations survey();
  Buffer read_hierarchy(const Section& section);
  Buffer read_hierarchy_beside(const Path& path);
  Buffer read_geometry(const Section& section);
  void check_blackout(const Section& section);

  std::uint64_t file_size_;
  Budget budget_;
  Source source_;
  Header header_;
  std::vector<Handle> handles_;
  bool is_finished_ = true;

  std::uint64_t blocks_ = 0;
  std::uint64_t blocks_read_ = 0;
  std::uint64_t next_offset_ = 0;
  std::optional<Block> block_;
};

}  // namespace camsim::wave::fst
