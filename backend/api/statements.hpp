// A model as a program states it, and its meaning.
#pragma once

#include "becc/compiler.hpp"
#include "frontend/infix/rules.hpp"
#include "frontend/instance/instance.hpp"

namespace becc::api {

struct Statements {
  static constexpr const char* kFile = "<model>";

  struct Declared {
    uint32_t line;
    std::string name;
    std::vector<size_t> dimensions;  // none for one variable
    std::vector<ValueRange> ranges;
    std::vector<std::string> symbols = {};
  };
  struct Table {
    uint32_t line;
    std::vector<std::string> variables;
    std::shared_ptr<const Tuples> tuples;
    std::vector<std::vector<std::string>> symbols;  // per column, as in `compiler::TableOptions`
    bool forbids;
    bool is_text = false;     // its symbols may be integers
    bool is_a_frame = false;  // its integers are checked for slips too, as a spreadsheet's are
  };
  struct Text {
    uint32_t line;
    std::string text;
  };

  uint32_t lines = 0;
  std::vector<Declared> declared;
  std::vector<Table> tables;
  std::vector<RuleText> rules;
  std::vector<Text> constraints;
  std::optional<std::pair<Sense, Text>> objective;
  bool has_infix_objective = false;
  /// Among symbols, an integer stands for its text. In C and C++ it is more likely a position without its
  /// list.
  bool has_numbers_as_symbols = false;
};

/// Names and symbols end up in lines, JSON and XML. These three throw `InputError`.
void require_printable(const std::string& text, const std::string& what);
void require_symbol(const std::string& symbol);
Statements::Table table_of(uint32_t line, std::vector<std::string> variables, std::span<const Value> cells,
                           compiler::TableOptions options);

/// Throws `InputError`.
Instance instance_of(const Statements& statements);

}  // namespace becc::api
