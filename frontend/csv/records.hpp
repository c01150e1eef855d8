// Delimited text as records of cells (RFC 4180, and what spreadsheets really write). Header-only, since berun
// reads prices and orders, and links nothing of the frontend.
#pragma once

#include <algorithm>
#include <cstdint>
#include <deque>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "frontend/text/error.hpp"
#include "frontend/text/limits.hpp"
#include "frontend/text/unicode.hpp"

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
  /// For cells that are apart already, as in a workbook.
  explicit RecordReader(std::span<const Record> records) : given_(records) {}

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
  std::span<const Record> given_;
  char delimiter_ = 0;
  uint32_t line_ = 0;
  std::deque<std::string> unescaped_;
};

inline bool RecordReader::next(Record& record) {
  heed_stop();
  if (!given_.empty()) {
    record = given_.front();
    given_ = given_.subspan(1);
    return true;
  }
  for (record.follows_a_gap = false; !rest_.empty(); record.follows_a_gap = true) {
    read_row(record);
    if (!std::ranges::all_of(record.cells, &std::string_view::empty)) return true;
  }
  return false;
}

inline void RecordReader::read_row(Record& record) {
  record.cells.clear();
  record.line = line_;
  for (bool more = true; more;) {
    if (record.cells.size() == limits::kListLength)
      unsupported("a row has more than " + std::to_string(limits::kListLength) + " cells", line_);
    record.cells.push_back(cell());
    more = rest_.starts_with(delimiter_);
    rest_.remove_prefix(rest_.empty() ? 0 : 1);
  }
  ++line_;
}

inline std::string_view RecordReader::take_plain() {
  size_t end = 0;
  while (end < rest_.size() && rest_[end] != delimiter_ && rest_[end] != '\n') ++end;
  const std::string_view text = rest_.substr(0, end);
  rest_.remove_prefix(end);
  return text;
}

inline std::string_view RecordReader::cell() {
  const std::string_view before = rest_;
  const std::string_view text = trimmed(take_plain());
  if (!text.starts_with('"')) return text;
  rest_ = before.substr(static_cast<size_t>(text.data() - before.data()) + 1);
  return quoted_cell();
}

inline std::string_view RecordReader::quoted_cell() {
  size_t end = rest_.find('"');
  while (end != std::string_view::npos && rest_.substr(end).starts_with("\"\""))
    end = rest_.find('"', end + 2);
  if (end == std::string_view::npos) malformed("a quoted cell is never closed", line_);
  const std::string_view text = rest_.substr(0, end);
  rest_.remove_prefix(end + 1);
  if (const std::string_view after = trimmed(take_plain()); !after.empty())
    malformed(quote(after) + " follows the closing quote of a cell; a quote within quotes is written twice",
              line_);
  line_ += static_cast<uint32_t>(std::ranges::count(text, '\n'));
  if (text.find('"') == std::string_view::npos) return trimmed(text);
  std::string& plain = unescaped_.emplace_back();
  for (size_t index = 0; index < text.size(); index += text[index] == '"' ? 2 : 1) plain += text[index];
  return trimmed(plain);
}

}  // namespace becc
