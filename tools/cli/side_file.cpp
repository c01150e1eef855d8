#include "tools/cli/side_file.hpp"

#include <iconv.h>

#include <fstream>
#include <memory>
#include <system_error>

#include "frontend/text/words.hpp"

namespace becc::cli {
namespace {

/// Null for UTF-8. Without a mark, the zero bytes of ASCII letters tell the wide ones.
const char* encoding_of(std::string_view bytes) {
  using namespace std::string_view_literals;
  if (bytes.starts_with("\xff\xfe\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xfe\xff"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xff\xfe")) return "UTF-16LE";
  if (bytes.starts_with("\xfe\xff")) return "UTF-16BE";
  if (const size_t zero = bytes.find('\0'); zero != std::string_view::npos)
    return zero % 2 == 0 ? "UTF-16BE" : "UTF-16LE";
  while (!bytes.empty() && character_size(bytes) > 0) bytes.remove_prefix(character_size(bytes));
  return bytes.empty() ? nullptr : "WINDOWS-1252";
}

std::string decoded(std::string bytes, const char* encoding) {
  iconv_t opened = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<intptr_t>(opened) == -1)
    unsupported(std::string("this system cannot read ") + encoding);
  const std::unique_ptr<void, int (*)(iconv_t)> converter(opened, iconv_close);
  std::string text(3 * bytes.size(), '\0');
  char* in = bytes.data();
  char* out = text.data();
  size_t unread = bytes.size();
  size_t room = text.size();
  if (iconv(opened, &in, &unread, &out, &room) == SIZE_MAX)
    malformed(std::string("this is not text in UTF-8 or ") + encoding);
  text.resize(text.size() - room);
  return text;
}

}  // namespace

std::string read_side_file(const std::string& path) {
  std::ifstream file(path == "-" ? "/dev/stdin" : path, std::ios::binary);
  if (!file) malformed("cannot open: " + std::generic_category().message(errno));
  std::string bytes;
  for (std::array<char, 1 << 14> chunk{}; file.read(chunk.data(), chunk.size()) || file.gcount() > 0;)
    bytes.append(chunk.data(), static_cast<size_t>(file.gcount()));
  if (file.bad()) malformed("cannot read: " + std::generic_category().message(errno));
  if (bytes.starts_with("PK\x03\x04")) unsupported("give a workbook to becc, or save this sheet as CSV");
  if (const char* const encoding = encoding_of(bytes)) bytes = decoded(std::move(bytes), encoding);
  constexpr std::string_view kMark = "\ufeff";
  constexpr std::string_view kNoBreakSpace = "\u00a0";
  std::string text;
  for (std::string_view rest = std::string_view(bytes).substr(bytes.starts_with(kMark) ? kMark.size() : 0);
       !rest.empty();) {
    const bool is_space = rest.starts_with(kNoBreakSpace);
    text += is_space ? ' ' : rest.front() == '\r' ? '\n' : rest.front();
    rest.remove_prefix(is_space || rest.starts_with("\r\n") ? 2 : 1);
  }
  return text;
}

RecordReader records_of(std::string_view text) {
  std::string_view rest = text;
  const std::string_view first = take_line(rest);
  if (first.starts_with("sep=") && first.size() > 4) return {rest, first[4], 2};
  const auto uses = [&](char delimiter) { return std::ranges::count(first, delimiter); };
  return {text, std::ranges::max({';', '\t', ','}, {}, uses), 1};
}

}  // namespace becc::cli
