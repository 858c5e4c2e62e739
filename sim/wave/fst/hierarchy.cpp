#include "sim/wave/fst/hierarchy.hpp"

#include "sim/wave/fst/budget.hpp"
#include "sim/wave/fst/cursor.hpp"

namespace camsim::wave::fst {
namespace {

std::string_view take_name(Cursor& entries) {
  const std::string_view name = entries.text();
  if (name.size() > longest_text) fail("a name is longer than the limit of {} bytes", longest_text);
  return name;
}

void take_variable(Tag type, Cursor& entries, std::vector<Handle>& handles,
                   const HierarchyVisitor& visitor) {
  entries.byte();  // Its direction.
  const std::string_view name = take_name(entries);
  const std::uint64_t length = entries.varint();
  const std::uint64_t alias = entries.varint();
  if (length > UINT32_MAX) entries.refuse("states an impossible length");
  if (alias > handles.size()) entries.refuse("has an alias of nothing");
  if (alias == 0) {
    Handle handle{type, static_cast<std::uint32_t>(length)};
    if (handle.is_real()) handle.length = sizeof(double);
    handles.push_back(handle);
  }
  const std::size_t index = (alias == 0 ? handles.size() : alias) - 1;
  visitor.variable(name, index, handles[index]);
}

}  // namespace

std::vector<Handle> walk_hierarchy(std::string_view bytes, std::uint64_t variables,
                                   const HierarchyVisitor& visitor) {
  std::vector<Handle> handles;
  std::uint64_t found = 0;
  Cursor entries(bytes, "the hierarchy");
  while (!entries.at_end()) {
    const auto tag = static_cast<Tag>(entries.byte());
    if (tag <= Tag::last_variable) {
      take_variable(tag, entries, handles, visitor);
      ++found;
    } else if (tag == Tag::scope) {
      entries.byte();  // Its type.
      visitor.enter_scope(take_name(entries));
      entries.text();  // What it is an instance of.
    } else if (tag == Tag::scope_end) {
      visitor.leave_scope();
    } else if (tag == Tag::attribute) {
      // Two types, a name and a number. Comments, source lines and enumerations change no value.
      entries.bytes(2);
      entries.text();
      entries.varint();
    } else if (tag != Tag::attribute_end) {
      entries.refuse("has an entry of an unknown type");
    }
  }
  if (found < variables) entries.refuse("has fewer variables than the header states");
  return handles;
}

void check_geometry(std::string_view bytes, const std::vector<Handle>& handles) {
  Cursor lengths(bytes, "the geometry");
  for (const Handle& handle : handles) {
    const std::uint64_t stated = lengths.varint();
    const bool agrees = handle.is_real()
                            ? stated == geometry_of_real
                            : handle.length == (stated == geometry_of_text ? 0 : stated);
    if (!agrees) lengths.refuse("differs from the hierarchy");
  }
  if (!lengths.at_end()) lengths.refuse("has more variables than the hierarchy");
}

}  // namespace camsim::wave::fst
