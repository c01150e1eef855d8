// Delimited text as records of cells (RFC 4180, and what spreadsheets really write).
#pragma once

#include <cstdint>
#include <deque>
#include <string>
#include <string_view>
#include <vector>

namespace becc {

struct Record {
  std::vector<std::string_view> cells;  // trimmed
  uint32_t line = 0;
  bool follows_a_gap = false;  // of empty rows
};

class RecordReader {
 public:
  RecordReader(std::string_view text, char delimiter, uint32_t first_line)
      : rest_(text), delimiter_(delimiter), line_(first_line) {}

  /// The next record with some text in it; false at the end. Its cells last as long as the reader and the
  /// text.
  bool next(Record& record);

 private:
  void read_row(Record& record);
  std::string_view cell();
  std::string_view quoted_cell();
  /// Up to the next delimiter or line end.
  std::string_view take_plain();

  std::string_view rest_;
  char delimiter_;
  uint32_t line_;
  std::deque<std::string> unescaped_;
};

}  // namespace becc
