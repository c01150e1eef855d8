// The one table in a file of delimited text: its delimiter, its header and its rows.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "frontend/csv/records.hpp"

namespace becc {

class Sheet {
 public:
  struct Doubt {
    uint32_t line;
    const char* text;
  };

  /// Works the delimiter out, unless a `sep=` line names it. Throws `InputError` if two readings are as good.
  static Sheet open(std::string_view text);

  [[nodiscard]] const Record& header() const { return header_; }
  /// Before the first row is read: a less likely reading that the user should hear of.
  [[nodiscard]] std::optional<Doubt> doubt() const;
  /// A cell per name in the header, none empty. False at the end.
  bool next(Record& row);

 private:
  /// Passes the titles. There is no header if no row has two cells, unless `is_one_column`.
  Sheet(std::string_view text, char delimiter, uint32_t first_line, bool is_one_column = false);
  static Sheet of_one_column(std::string_view text, char delimiter, uint32_t first_line);

  [[nodiscard]] bool header_stands_apart() const;
  void choose_columns();
  void check_against_header(const Record& row) const;

  RecordReader reader_;
  Record header_;
  std::vector<size_t> columns_;  // those with a name
  uint32_t title_line_ = 0;      // of a title directly above the header, or 0
  bool title_is_bare_ = false;   // no padding and no empty row sets it apart
};

}  // namespace becc
