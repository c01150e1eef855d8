#include <iconv.h>
#include <strings.h>

#include <algorithm>
#include <cerrno>

#include "frontend/text/bytes.hpp"
#include "frontend/text/error.hpp"

namespace becc {
namespace {

using namespace std::string_view_literals;

/// What an ASCII-compatible file's declaration names, or nothing.
std::string declared_encoding(std::string_view text) {
  if (!text.starts_with("<?xml")) return "";
  text = text.substr(0, text.find("?>"));
  const size_t open = text.find_first_of("\"'", text.find("encoding"));
  if (open == std::string_view::npos) return "";
  text.remove_prefix(open + 1);
  return std::string(text.substr(0, text.find_first_of("\"'")));
}

/// Nothing for UTF-8.
std::string encoding_of(std::string_view text) {
  if (const char* const marked = encoding_by_mark(text)) return marked;
  if (text.starts_with("<\0\0\0"sv)) return "UTF-32LE";
  if (text.starts_with("\0\0\0<"sv)) return "UTF-32BE";
  if (text.starts_with("<\0"sv)) return "UTF-16LE";
  if (text.starts_with("\0<"sv)) return "UTF-16BE";
  // A declaration that we could read as ASCII is not in UTF-16, whatever it says.
  const std::string declared = declared_encoding(text);
  return ::strncasecmp(declared.c_str(), "utf", 3) == 0 ? "" : declared;
}

}  // namespace

const char* encoding_by_mark(std::string_view text) {
  if (text.starts_with("\xff\xfe\0\0"sv)) return "UTF-32LE";
  if (text.starts_with("\0\0\xfe\xff"sv)) return "UTF-32BE";
  if (text.starts_with("\xff\xfe"sv)) return "UTF-16LE";
  if (text.starts_with("\xfe\xff"sv)) return "UTF-16BE";
  return nullptr;
}

Bytes to_utf8(Bytes bytes) {
  const std::string encoding = encoding_of(bytes.view());
  return encoding.empty() ? std::move(bytes) : converted(std::move(bytes), encoding);
}

Bytes converted(Bytes bytes, const std::string& encoding) {
  iconv_t converter = ::iconv_open("UTF-8", encoding.c_str());
  if (reinterpret_cast<intptr_t>(converter) == -1) unsupported("unknown encoding " + quote(encoding), 1);
  const std::unique_ptr<void, int (*)(iconv_t)> closer(converter, ::iconv_close);

  char* input = bytes.span().data();
  size_t input_left = bytes.span().size();
  Buffer<char> text;
  while (input_left > 0) {
    size_t room = input_left + 16;
    text.resize(text.size() + room);
    char* output = text.data() + text.size() - room;
    const bool failed = ::iconv(converter, &input, &input_left, &output, &room) == static_cast<size_t>(-1);
    text.resize(text.size() - room);
    if (failed && errno != E2BIG) {
      malformed("the text is not valid " + encoding,
                static_cast<uint32_t>(std::count(text.begin(), text.end(), '\n') + 1));
    }
  }
  return Bytes(std::move(text));
}

}  // namespace becc
