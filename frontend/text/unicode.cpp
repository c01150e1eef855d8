#include "frontend/text/unicode.hpp"

#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <optional>

#include "frontend/text/error.hpp"
#include "frontend/text/words.hpp"

namespace becc {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view kByteOrderMark = "\ufeff";

bool is_ascii(std::string_view text) {
  unsigned char all = 0;
  for (const char c : text) all |= static_cast<unsigned char>(c);
  return all < 0x80;
}

/// Nothing unless the text is UTF-8.
std::optional<std::string> mapped(std::string_view text, unsigned options) {
  utf8proc_uint8_t* result = nullptr;
  const utf8proc_ssize_t size =
      ::utf8proc_map(reinterpret_cast<const utf8proc_uint8_t*>(text.data()), std::ssize(text), &result,
                     static_cast<utf8proc_option_t>(options | UTF8PROC_STABLE | UTF8PROC_COMPOSE));
  const std::unique_ptr<void, void (*)(void*)> owner(result, std::free);
  if (size == UTF8PROC_ERROR_NOMEM) throw std::bad_alloc();
  if (size < 0) return std::nullopt;
  return std::string(reinterpret_cast<const char*>(result), static_cast<size_t>(size));
}

/// Null for an encoding in which ASCII is itself. Without a mark, the zero bytes of the first line tell.
const char* wide_encoding_of(std::string_view text) {
  if (const char* const marked = encoding_by_mark(text)) return marked;
  constexpr size_t kSample = 256;
  std::array<size_t, 2> zeros{};
  for (size_t index = 0; index < std::min(text.size(), kSample); ++index)
    zeros[index % 2] += text[index] == 0 ? 1 : 0;
  if (text.size() % 2 == 1 || zeros[0] + zeros[1] < 2) return nullptr;
  return zeros[1] > zeros[0] ? "UTF-16LE" : "UTF-16BE";
}

Bytes with_plain_line_ends(Bytes bytes) {
  std::string_view text = bytes.view();
  const bool is_marked = text.starts_with(kByteOrderMark);
  if (!is_marked && text.find('\r') == std::string_view::npos) return bytes;
  while (text.starts_with(kByteOrderMark)) text.remove_prefix(kByteOrderMark.size());
  Buffer<char> plain;
  plain.reserve(text.size());
  for (size_t index = 0; index < text.size(); ++index) {
    // A program that writes CR LF in text mode doubles the CR.
    const std::string_view rest = text.substr(index);
    if (!rest.starts_with("\r\n") && !rest.starts_with("\r\r\n"))
      plain.push_back(rest[0] == '\r' ? '\n' : rest[0]);
  }
  return Bytes(std::move(plain));
}

uint32_t line_at(std::string_view text, size_t position) {
  return static_cast<uint32_t>(std::ranges::count(text.substr(0, position), '\n') + 1);
}

/// Line by line, since most lines need nothing. Nothing unless the text is UTF-8.
std::optional<Bytes> composed(std::string_view text, bool must_be_utf8) {
  std::string result;
  result.reserve(text.size() + 1);
  for (std::string_view rest = text; !rest.empty(); result += '\n') {
    const std::string_view line = take_line(rest);
    if (is_ascii(line)) {
      result += line;
    } else if (const std::optional<std::string> own = mapped(line, 0)) {
      result += *own;
      must_be_utf8 = true;
    } else if (must_be_utf8) {
      malformed("this line is not UTF-8, though the file starts so", line_at(result, result.size()));
    } else {
      return std::nullopt;
    }
  }
  return Bytes::copy_of(result);
}

/// UTF-8 amid Windows-1252 would be read as other letters. One such pair of bytes may be chance.
void refuse_mixed_encodings(std::string_view text) {
  for (uint32_t number = 1; !text.empty(); ++number) {
    size_t letters = 0;
    size_t strays = 0;
    for (std::string_view line = take_line(text); !line.empty();) {
      const size_t size = character_size(line);
      letters += size > 1 ? 1 : 0;
      strays += size == 0 ? 1 : 0;
      line.remove_prefix(std::max<size_t>(size, 1));
    }
    if (letters > strays) malformed("this line is UTF-8, though other bytes of the file are not", number);
  }
}

/// They look like the plain ones that people will type.
Bytes with_plain_spaces(const Bytes& bytes) {
  Buffer<char> plain;
  plain.reserve(bytes.view().size());
  for (std::string_view rest = bytes.view(); !rest.empty();) {
    const size_t space = rest.starts_with("\u00a0") ? 2 : rest.starts_with("\u202f") ? 3 : 0;
    plain.push_back(space > 0 ? ' ' : rest.front());
    rest.remove_prefix(std::max<size_t>(space, 1));
  }
  return Bytes(std::move(plain));
}

}  // namespace

PlainText to_plain_text(Bytes bytes) {
  if (const char* const wide = wide_encoding_of(bytes.view())) bytes = converted(std::move(bytes), wide);
  const bool is_marked = bytes.view().starts_with(kByteOrderMark);
  bytes = with_plain_line_ends(std::move(bytes));
  const std::string_view text = bytes.view();
  if (const size_t zero = text.find('\0'); zero != std::string_view::npos)
    malformed("this is not text: it holds a zero byte", line_at(text, zero));
  if (is_ascii(text)) return {std::move(bytes)};
  if (const std::optional<Bytes> unicode = composed(text, is_marked)) return {with_plain_spaces(*unicode)};
  refuse_mixed_encodings(text);
  uint32_t line = 1;
  for (std::string_view rest = text; is_ascii(take_line(rest));) ++line;
  return {with_plain_spaces(converted(std::move(bytes), "WINDOWS-1252")), line};
}

bool is_utf8(std::string_view text) { return is_ascii(text) || mapped(text, 0).has_value(); }

std::string case_folded(std::string_view text) {
  return mapped(text, UTF8PROC_CASEFOLD | UTF8PROC_COMPAT).value_or(std::string(text));
}

}  // namespace becc
