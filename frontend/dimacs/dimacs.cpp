#include "frontend/dimacs/dimacs.hpp"

#include <algorithm>
#include <array>
#include <charconv>

#include "frontend/text/cursor.hpp"
#include "frontend/text/error.hpp"
#include "frontend/text/limits.hpp"
#include "frontend/text/stop.hpp"
#include "frontend/text/unicode.hpp"

namespace becc {
namespace {

class DimacsReader {
 public:
  Instance read(std::string_view text) && {
    instance_.constraints.reserve(
        std::min(static_cast<size_t>(std::ranges::count(text, '\n')), text.size() / 8));
    for (line_ = 1; !text.empty(); ++line_) {
      heed_stop();
      const std::string_view line = trimmed(take_line(text));
      if (line == "%") break;  // how SATLIB's files end
      if (line.starts_with('c')) {
        read_comment(line.substr(1));
      } else if (line.starts_with('p')) {
        read_header(Cursor(line.substr(1), line_));
      } else {
        read_literals(Cursor(line, line_));
      }
    }
    if (header_line_ == 0) malformed("there is no line 'p cnf VARIABLES CLAUSES'", 1);
    if (!clause_.literals.empty()) malformed("the last clause does not end in 0", clause_line_);
    if (std::ssize(instance_.constraints) != clauses_)
      malformed("this announces " + std::to_string(clauses_) + " clauses, but there are " +
                    std::to_string(instance_.constraints.size()),
                header_line_);
    declare_variables();
    settle_projection();
    return std::move(instance_);
  }

 private:
  struct Naming {
    Value number = 0;
    std::string_view name;
    uint32_t line = 0;
  };

  void read_comment(std::string_view text) {
    Cursor cursor(text, line_);
    const bool is_a_directive = cursor.accept("p ");
    const std::string_view word = cursor.next_word();
    if (is_a_directive && word == "weight") unsupported("weighted counting is not supported", line_);
    if (word == (is_a_directive ? "show" : "ind")) {
      cursor.skip(word.size());
      if (is_a_directive || Decimal::of(cursor.next_word())) return read_projection(cursor);
    }
    text = trimmed(text);
    Value number = 0;
    const char* const end = std::from_chars(text.data(), text.data() + text.size(), number).ptr;
    text.remove_prefix(static_cast<size_t>(end - text.data()));
    const bool is_a_clause =
        text.ends_with(" 0") && text.find_first_not_of("0123456789- \t") == std::string_view::npos;
    if (number > 0 && !text.empty() && is_blank(text.front()) && !is_a_clause)
      namings_.push_back({number, trimmed(text), line_});
  }

  void read_projection(Cursor cursor) {
    if (!instance_.product_line.projection) instance_.product_line.projection.emplace();
    while (!cursor.at_end()) {
      const Value number = cursor.integer();
      if (number == 0) return cursor.expect_end();
      shown_.push_back({number, "", line_});
    }
  }

  void settle_projection() {
    for (const Naming& each : shown_) {
      if (each.number < 0 || each.number > variables_)
        malformed("there is no variable " + std::to_string(each.number) + " to project on", each.line);
      instance_.product_line.projection->push_back(static_cast<VarId>(each.number - 1));
    }
  }

  /// `c 3 variables, 1 clause` names nothing. A name of several words counts only beside other names.
  bool is_prose(const Naming& naming, const std::vector<bool>& has_a_comment) {
    constexpr std::array<std::string_view, 7> kCounted = {"variables", "variable", "vars",    "clauses",
                                                          "clause",    "literals", "features"};
    const std::string word = lower_case(naming.name.substr(0, naming.name.find_first_of(" \t,")));
    const auto number = static_cast<size_t>(naming.number);
    const bool has_neighbour = has_a_comment[number - 1] || has_a_comment[number + 1];
    const bool has_several_words = naming.name.find_first_of(" \t") != std::string_view::npos;
    if (std::ranges::count(kCounted, word) > 0 &&
        (!has_neighbour || (has_several_words && (naming.number == variables_ || naming.number == clauses_))))
      return true;
    if (has_neighbour || !has_several_words || variables_ == 1) return false;
    instance_.doubt(naming.line,
                    "this is taken for a remark, not for the name of variable " + std::to_string(number));
    return true;
  }

  void read_header(Cursor cursor) {
    if (header_line_ != 0) cursor.fail("a second 'p' line");
    if (const std::string_view kind = cursor.word(); kind != "cnf")
      unsupported("of DIMACS only cnf is supported, not " + quote(kind), line_);
    variables_ = cursor.integer();
    clauses_ = cursor.integer();
    cursor.expect_end();
    if (variables_ < 0 || clauses_ < 0)
      cursor.fail("the numbers of variables and clauses cannot be negative");
    if (static_cast<size_t>(variables_) > limits::kVariables ||
        static_cast<size_t>(clauses_) > limits::kPrimitives)
      unsupported("this passes the limit of " + std::to_string(limits::kVariables) + " variables or " +
                      std::to_string(limits::kPrimitives) + " clauses",
                  line_);
    header_line_ = line_;
  }

  void read_literals(Cursor cursor) {
    while (!cursor.at_end()) {
      if (header_line_ == 0) cursor.fail_expecting("'p cnf' or a comment");
      const Value literal = cursor.integer();
      cursor.expect_separator();
      if (clause_.literals.empty()) clause_line_ = line_;
      if (std::abs(literal) > variables_)
        cursor.fail("there is no variable " + std::to_string(std::abs(literal)) + " among the " +
                    std::to_string(variables_) + " declared");
      if (literal != 0) {
        clause_.literals.push_back({static_cast<VarId>(std::abs(literal) - 1), literal > 0});
        continue;
      }
      if (std::ssize(instance_.constraints) == clauses_)
        cursor.fail("there are more than the " + std::to_string(clauses_) + " clauses announced");
      instance_.constraints.push_back({clause_, clause_line_});
      clause_.literals.clear();
    }
  }

  void declare_variables() {
    std::vector<Naming> names(static_cast<size_t>(variables_));
    std::erase_if(namings_, [&](const Naming& naming) { return naming.number > variables_; });
    std::vector<bool> has_a_comment(names.size() + 2);
    for (const Naming& naming : namings_) has_a_comment[static_cast<size_t>(naming.number)] = true;
    for (const Naming& naming : namings_) {
      if (is_prose(naming, has_a_comment)) continue;
      Naming& own = names[static_cast<size_t>(naming.number - 1)];
      if (own.line != 0 && own.name != naming.name)
        instance_.doubt(naming.line, "variable " + std::to_string(naming.number) +
                                         " keeps its name from line " + std::to_string(own.line));
      if (own.line == 0) own = naming;
    }
    for (size_t index = 0; index < names.size(); ++index) {
      const Naming& own = names[index];
      instance_.declare_boolean(own.line != 0 ? std::string(own.name) : std::to_string(index + 1),
                                own.line != 0 ? own.line : header_line_);
    }
  }

  Instance instance_;
  uint32_t line_ = 0;
  uint32_t header_line_ = 0;
  Value variables_ = 0;
  Value clauses_ = 0;
  std::vector<Naming> namings_;
  std::vector<Naming> shown_;
  BooleanClause clause_;
  uint32_t clause_line_ = 0;
};

}  // namespace

Instance read_dimacs(std::string_view text) { return DimacsReader().read(text); }

}  // namespace becc
