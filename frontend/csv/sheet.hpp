// The one table in a file of delimited text or in a workbook's sheet: its header and its rows.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "frontend/csv/records.hpp"

namespace becc {

/// As a spreadsheet names it, from 0: `A`, ..., `Z`, `AA`.
std::string column_letters(size_t column);

/// Whether a matrix would tick a combination with it.
bool is_a_tick(std::string_view cell);

class Sheet {
 public:
  struct Doubt {
    uint32_t line;
    const char* text;
  };

  /// Works the delimiter out, unless a `sep=` line names it. Throws `InputError` if two readings are as good.
  static Sheet open(std::string_view text);
  /// Of a workbook's rows, which are equally long and not empty.
  static Sheet of_rows(std::span<const Record> rows);

  [[nodiscard]] const Record& header() const { return header_; }
  /// Before the first row is read: a less likely reading that the user should hear of.
  [[nodiscard]] std::optional<Doubt> doubt() const;
  /// A cell per name in the header, none empty. False at the end.
  bool next(Record& row);
  /// For a message about that cell of the last row: ` (cell B3)` in a workbook, and else nothing.
  [[nodiscard]] std::string address(size_t column, const Record& row) const;

 private:
  /// Passes the titles. There is no header if no row has two cells, unless `is_one_column`.
  explicit Sheet(RecordReader reader, bool is_one_column = false);
  static Sheet of_one_column(RecordReader reader);

  [[nodiscard]] bool header_stands_apart() const;
  void choose_columns();
  void check_against_header(const Record& row) const;

  RecordReader reader_;
  Record header_;
  std::vector<size_t> columns_;  // those with a name
  uint32_t title_line_ = 0;      // of a title directly above the header, or 0
  bool title_is_bare_ = false;   // no padding and no empty row sets it apart
  bool is_in_a_workbook_ = false;
};

}  // namespace becc
