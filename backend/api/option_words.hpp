// The options that other languages give as words.
#pragma once

#include <algorithm>

#include "becc/compiler.hpp"
#include "frontend/text/source.hpp"
#include "passes/options.hpp"

namespace becc::api {

template <class Choice>
Choice choice_named(std::string_view word, std::span<const std::string_view> words) {
  const auto found = std::ranges::find(words, word);
  if (found != words.end()) return static_cast<Choice>(found - words.begin());
  std::string message = "'" + std::string(word) + "' is not one of:";
  for (const std::string_view each : words) (message += " ") += each;
  throw Error(Error::Kind::kUsage, message);
}

inline compiler::Format format_named(std::string_view word) {
  return choice_named<compiler::Format>(word, kFormatNames);
}

inline compiler::Rules rules_named(std::string_view word) {
  return choice_named<compiler::Rules>(word, kWhenNames);
}

}  // namespace becc::api
