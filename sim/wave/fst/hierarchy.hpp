// The scopes and variables of a file.
#pragma once

#include <functional>
#include <vector>

#include "sim/wave/fst/format.hpp"

namespace camsim::wave::fst {

/// What has values. Variables that are aliases share one. Here they are counted from 0.
struct Handle {
  Tag type;
  /// The bytes of a value, which for bits is one each. 0 if each value has a length of its own.
  std::uint32_t length;

  bool is_real() const {
    return type == Tag::real || type == Tag::real_parameter || type == Tag::realtime ||
           type == Tag::shortreal;
  }
};

struct HierarchyVisitor {
  std::function<void(std::string_view name)> enter_scope;
  std::function<void()> leave_scope;
  /// `index` is the next one, unless the variable is an alias. This must limit their number.
  std::function<void(std::string_view name, std::size_t index, Handle handle)> variable;
};

/// Goes through an unpacked hierarchy, which must have at least `variables`.
std::vector<Handle> walk_hierarchy(std::string_view bytes, std::uint64_t variables,
                                   const HierarchyVisitor& visitor);

/// Fails unless the unpacked geometry, which states the handles' lengths once more, agrees.
void check_geometry(std::string_view bytes, const std::vector<Handle>& handles);

}  // namespace camsim::wave::fst
