#pragma once

#include <vector>

#include "frontend/cursor.hpp"
#include "frontend/instance.hpp"

namespace becc {

/// The cells that a reference such as `m[1..2][]` covers.
struct Slice {
  std::vector<size_t> positions;  // in the declaration's cells
  std::vector<size_t> extents;    // of the indices that are ranges
};

/// Reads the brackets after the name of an array.
Slice read_slice(Cursor& cursor, std::string_view name, const std::vector<size_t>& dimensions);

/// The `<args>` that a template is instantiated with.
struct Arguments {
  Terms terms;
  size_t first_unnamed = 0;  // where `%...` starts
};

/// Reads lists: variables, slices, integers and template parameters.
class TermReader {
 public:
  explicit TermReader(const Instance& instance, const Arguments* arguments = nullptr)
      : instance_(instance), arguments_(arguments) {}

  /// To the end of the text.
  [[nodiscard]] Terms list(Cursor cursor) const;

 private:
  void append_item(Cursor& cursor, Terms& terms) const;
  void append_parameter(Cursor& cursor, Terms& terms) const;
  void append_named(Cursor& cursor, Terms& terms) const;

  const Instance& instance_;
  const Arguments* arguments_;
};

}  // namespace becc
