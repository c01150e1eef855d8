// XCSP's lists, slices and expressions.
#pragma once

#include <map>
#include <vector>

#include "frontend/instance/instance.hpp"
#include "frontend/text/cursor.hpp"

namespace becc {

/// The cells that a reference such as `m[1..2][]` covers.
struct Slice {
  std::vector<size_t> positions;  // in the declaration's cells
  std::vector<size_t> extents;    // of the indices that are ranges
};

/// Reads the brackets after the name of an array.
Slice read_slice(Cursor& cursor, std::string_view name, const std::vector<size_t>& dimensions);

/// What a template is instantiated with.
struct Arguments {
  Terms terms;
  size_t first_unnamed = 0;                       // where `%...` starts
  std::map<std::string_view, Expr> by_name = {};  // in XCSP 2.1
};

/// Reads the languages of lists and expressions, each to the end of its text.
class TermReader {
 public:
  explicit TermReader(const Instance& instance, const Arguments* arguments = nullptr)
      : instance_(instance), arguments_(arguments) {}

  /// Variables, slices, integers, `vxk`, expressions and parameters.
  [[nodiscard]] Terms list(Cursor cursor) const;
  /// Also intervals and sets.
  [[nodiscard]] Terms list_with_sets(Cursor cursor) const;
  [[nodiscard]] Expr single(Cursor cursor) const;
  [[nodiscard]] Condition condition(Cursor cursor) const;
  /// `(a,b)(c,d)` or a slice of two dimensions. All rows have one length.
  [[nodiscard]] TermRows rows(Cursor cursor) const;

 private:
  void append_item(Cursor& cursor, Terms& terms, size_t depth) const;
  void append_parameter(Cursor& cursor, Terms& terms) const;
  void append_named(Cursor& cursor, Terms& terms, size_t depth) const;
  Slice append_cells(Cursor& cursor, std::string_view name, Terms& terms) const;
  Terms items_until(char close, Cursor& cursor, size_t depth) const;
  Expr call(std::string_view name, char close, Cursor& cursor, size_t depth) const;

  const Instance& instance_;
  const Arguments* arguments_;
};

}  // namespace becc
