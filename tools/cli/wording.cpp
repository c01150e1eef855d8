#include "tools/cli/wording.hpp"

#include "frontend/text/words.hpp"

namespace becc::cli {

bool any_text(const Problem& problem, bool (*test)(std::string_view)) {
  for (size_t variable = 0; variable < problem.variable_count(); ++variable) {
    if (test(problem.name(variable))) return true;
    if (!problem.is_symbolic(variable)) continue;
    for (const auto [low, high] : problem.declared_domain(variable)) {
      for (Value value = low; value <= high; ++value) {
        if (test(problem.value_text(variable, value))) return true;
      }
    }
  }
  return false;
}

bool Wording::uses_quotes() const {
  if (!uses_quotes_) uses_quotes_ = any_text(problem_, has_blanks);
  return *uses_quotes_;
}

std::string Wording::word(std::string_view text) const {
  return has_blanks(text) || (text.starts_with('"') && uses_quotes()) ? in_quotes(text) : std::string(text);
}

std::optional<std::string> Wording::take(std::string_view& line) const {
  line.remove_prefix(std::min(line.find_first_not_of(' '), line.size()));
  if (line.empty()) return std::nullopt;
  if (line.starts_with('"') && uses_quotes()) return take_quoted(line);
  const std::string_view plain = line.substr(0, line.find(' '));
  line.remove_prefix(plain.size());
  return std::string(plain);
}

}  // namespace becc::cli
