#include "frontend/csv/records.hpp"

#include <algorithm>

#include "frontend/text/error.hpp"
#include "frontend/text/limits.hpp"
#include "frontend/text/unicode.hpp"

#include "frontend/text/stop.hpp"

namespace becc {

bool RecordReader::next(Record& record) {
  heed_stop();
  for (record.follows_a_gap = false; !rest_.empty(); record.follows_a_gap = true) {
    read_row(record);
    if (!std::ranges::all_of(record.cells, &std::string_view::empty)) return true;
  }
  return false;
}

void RecordReader::read_row(Record& record) {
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

std::string_view RecordReader::take_plain() {
  size_t end = 0;
  while (end < rest_.size() && rest_[end] != delimiter_ && rest_[end] != '\n') ++end;
  const std::string_view text = rest_.substr(0, end);
  rest_.remove_prefix(end);
  return text;
}

std::string_view RecordReader::cell() {
  const std::string_view before = rest_;
  const std::string_view text = trimmed(take_plain());
  if (!text.starts_with('"')) return text;
  rest_ = before.substr(static_cast<size_t>(text.data() - before.data()) + 1);
  return quoted_cell();
}

std::string_view RecordReader::quoted_cell() {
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
