// XCSP's lists, slices and expressions.
#pragma once

#include <deque>
#include <vector>

#include "frontend/instance/instance.hpp"
#include "frontend/text/cursor.hpp"
#include "frontend/xcsp/arguments.hpp"

namespace becc {

/// The cells that a reference such as `m[1..2][]` covers.
struct Slice {
  std::vector<size_t> positions;  // in the declaration's cells
  std::vector<size_t> extents;    // of the indices that are ranges
  bool ends_in_range = false;
};

/// Reads the brackets after the name of an array.
Slice read_slice(Cursor& cursor, std::string_view name, const std::vector<size_t>& dimensions);

/// The items in rows of that width.
TermRows in_rows(const Terms& items, size_t width);

/// Reads the languages of lists and expressions, each to the end of its text.
///
/// A word such as `2` or `4x4` can be both a symbol and numbers. It is the symbol where it stands beside
/// something symbolic, or where the caller says that the place is `symbolic`.
class TermReader {
 public:
  explicit TermReader(const Instance& instance, const Arguments* arguments = nullptr)
      : instance_(instance), arguments_(arguments) {}

  /// Variables, slices, integers, `vxk`, expressions and parameters.
  [[nodiscard]] Terms list(Cursor cursor, bool symbolic = false) const;
  /// Also intervals and sets.
  [[nodiscard]] Terms list_with_sets(Cursor cursor, bool symbolic = false) const;
  /// A value for each of those variables in turn, or `kAny` for a star.
  [[nodiscard]] Terms values_for(const Terms& variables, Cursor cursor) const;
  [[nodiscard]] Expr single(Cursor cursor, bool symbolic = false) const;
  [[nodiscard]] Condition condition(Cursor cursor, bool symbolic = false) const;
  [[nodiscard]] std::vector<Condition> conditions(Cursor cursor) const;
  /// `(a,b)(c,d)` or a slice. All rows have one length. A slice along one dimension is a row if that is the
  /// last, and else a column.
  [[nodiscard]] TermRows rows(Cursor cursor, bool symbolic = false) const;
  /// The content of `<args>`, for a template that names `wanted` of them.
  [[nodiscard]] std::vector<Argument> arguments(Cursor cursor, size_t wanted) const;

  /// The text with its parameters filled in. Valid as long as this reader.
  [[nodiscard]] Cursor filled(Cursor text) const;
  [[nodiscard]] bool is_template(const Cursor& text) const {
    return arguments_ != nullptr && find_parameter(text.rest()) != std::string_view::npos;
  }
  [[nodiscard]] bool allows_empty_lists() const { return instance_.allows_empty_lists; }
  [[nodiscard]] bool is_symbolic(const Expr& term) const;
  [[nodiscard]] bool is_symbolic(const Terms& terms) const;

 private:
  void append_item(Cursor& cursor, Terms& terms, size_t depth) const;
  void append_parameter(Cursor& cursor, Terms& terms, size_t depth) const;
  void append_named(Cursor& cursor, Terms& terms, size_t depth) const;
  Slice append_cells(Cursor& cursor, std::string_view name, Terms& terms) const;
  std::optional<Expr> accept_symbol(Cursor& cursor) const;
  void settle_words(Terms& terms, bool symbolic) const;
  Terms items_until(char close, Cursor& cursor, size_t depth) const;
  Expr call(std::string_view name, char close, Cursor& cursor, size_t depth) const;
  Condition next_condition(Cursor& cursor, bool symbolic) const;
  [[nodiscard]] bool names_variables(std::string_view word) const;
  [[nodiscard]] bool at_term(Cursor cursor) const;
  std::vector<Argument> split_arguments(Cursor cursor, bool words_are_numbers) const;

  const Instance& instance_;
  const Arguments* arguments_;
  mutable std::deque<std::string> filled_texts_;
};

}  // namespace becc
