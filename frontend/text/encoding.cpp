#include <iconv.h>
#include <strings.h>

#include <algorithm>
#include <array>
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
  constexpr std::array<std::pair<std::string_view, const char*>, 8> kStarts = {{
      {"\xff\xfe\0\0"sv, "UTF-32LE"},
      {"\0\0\xfe\xff"sv, "UTF-32BE"},
      {"<\0\0\0"sv, "UTF-32LE"},
      {"\0\0\0<"sv, "UTF-32BE"},
      {"\xff\xfe"sv, "UTF-16LE"},
      {"\xfe\xff"sv, "UTF-16BE"},
      {"<\0"sv, "UTF-16LE"},
      {"\0<"sv, "UTF-16BE"},
  }};
  for (const auto& [start, name] : kStarts) {
    if (text.starts_with(start)) return name;
  }
  // A declaration that we could read as ASCII is not in UTF-16, whatever it says.
  const std::string declared = declared_encoding(text);
  return ::strncasecmp(declared.c_str(), "utf", 3) == 0 ? "" : declared;
}

}  // namespace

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
