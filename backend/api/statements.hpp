// A model as a program states it, and its meaning.
#pragma once

#include "becc/compiler.hpp"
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
    bool is_text = false;  // its symbols may be integers
  };
  struct Text {
    uint32_t line;
    std::string text;
  };

  uint32_t lines = 0;
  std::vector<Declared> declared;
  std::vector<Table> tables;
  std::vector<Text> rules;
  std::vector<Text> constraints;
  std::optional<std::pair<Sense, Text>> objective;
};

/// Throws `InputError`.
Instance instance_of(const Statements& statements);

}  // namespace becc::api
