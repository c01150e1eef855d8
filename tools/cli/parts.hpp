// The file that lists a split's subproblems.
#pragma once

#include <optional>
#include <ostream>
#include <string>
#include <vector>

#include "becc/becc.hpp"

namespace becc::cli {

/// The subproblems of one split, as a text file: a header, then a line per part with its assumptions, and
/// `within NAME LOW HIGH` for each restriction.
class Parts {
 public:
  /// Writes exactly `count` parts, since job arrays are sized beforehand; the spare ones are `empty`.
  static void write(const Problem& problem, const std::vector<Subproblem>& parts, size_t count,
                    std::ostream& out);
  /// Refuses a file that is damaged, or was made for another problem.
  Parts(const Problem& problem, const std::string& path);

  [[nodiscard]] size_t count() const { return lines_.size(); }
  /// Tells this split of this problem from all others.
  [[nodiscard]] const std::string& id() const { return id_; }
  /// Of part `number`, from 1. Nothing for an empty part.
  [[nodiscard]] std::optional<Subproblem> subproblem(const Problem& problem, size_t number) const;

 private:
  std::string id_;
  std::vector<std::string> lines_;
};

/// The lines of a text file. `-` is standard input. A last line without its line end was cut, and is left
/// out.
std::vector<std::string> read_lines(const std::string& path);

}  // namespace becc::cli
