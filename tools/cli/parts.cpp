#include "tools/cli/parts.hpp"

#include <xxhash.h>

#include <fstream>
#include <sstream>
#include <system_error>

#include "frontend/text/error.hpp"
#include "tools/cli/wording.hpp"

namespace becc::cli {
namespace {

constexpr std::string_view kMagic = "becc-parts 1 ";

std::string hexadecimal(uint64_t number) {
  std::ostringstream text;
  text << std::hex << number;
  return text.str();
}

std::string id_of(const Problem& problem, const std::vector<std::string>& lines) {
  uint64_t hash = problem.checksum();
  for (const std::string& line : lines) hash = XXH3_64bits_withSeed(line.data(), line.size(), hash);
  return hexadecimal(hash);
}

std::string header_start(const Problem& problem) {
  return std::string(kMagic) + hexadecimal(problem.checksum()) + " ";
}

}  // namespace

std::vector<std::string> read_lines(const std::string& path) {
  std::ifstream file(path == "-" ? "/dev/stdin" : path);
  if (!file) throw std::system_error(errno, std::generic_category(), "cannot open");
  std::vector<std::string> lines;
  for (std::string line; std::getline(file, line) && !file.eof();)
    lines.push_back(line.substr(0, line.find('\r')));
  if (file.bad()) throw std::system_error(errno, std::generic_category(), "cannot read");
  return lines;
}

void Parts::write(const Problem& problem, const std::vector<Subproblem>& parts, size_t count,
                  std::ostream& out) {
  const Wording wording(problem);
  std::vector<std::string> lines;
  for (size_t index = 0; index < count; ++index) {
    std::string& line =
        lines.emplace_back(std::to_string(index + 1) + (index < parts.size() ? ":" : ": empty"));
    if (index >= parts.size()) continue;
    for (const Assumption& assumption : parts[index].assumptions) {
      const std::string text = problem.assumption_text(assumption);
      if (problem.assumption(text) != assumption)
        unsupported("a part cannot hold " + quote(text) + ", which can be read in two ways");
      line += " " + wording.word(text);
    }
    for (const auto [variable, low, high] : parts[index].restrictions)
      line += " within " + wording.name(variable) + " " + std::to_string(low) + " " + std::to_string(high);
  }
  out << header_start(problem) << id_of(problem, lines) << "\n";
  for (const std::string& line : lines) out << line << "\n";
}

Parts::Parts(const Problem& problem, const std::string& path) : lines_(read_lines(path)) {
  if (lines_.empty() || !lines_.front().starts_with(kMagic))
    malformed("not a file of parts (berun --split writes one)", 1);
  const std::string header = lines_.front();
  lines_.erase(lines_.begin());
  id_ = id_of(problem, lines_);
  if (!header.starts_with(header_start(problem))) malformed("these parts are of another .bcsp", 1);
  if (header != header_start(problem) + id_) malformed("the file of parts is cut or changed", 1);
}

std::optional<Subproblem> Parts::subproblem(const Problem& problem, size_t number) const {
  const Wording wording(problem);
  std::string_view line = lines_[number - 1];
  wording.take(line);
  Subproblem part;
  while (const std::optional<std::string> word = wording.take(line)) {
    if (word == "empty") return std::nullopt;
    if (word != "within") {
      part.assumptions.push_back(problem.assumption(*word));
      continue;
    }
    Restriction& restriction = part.restrictions.emplace_back();
    restriction.variable = problem.variable(wording.take(line).value_or(""));
    for (Value* const bound : {&restriction.low, &restriction.high}) {
      if (!(std::istringstream(wording.take(line).value_or("")) >> *bound))
        malformed("a restriction is damaged");
    }
  }
  return part;
}

}  // namespace becc::cli
