// What a product line's source says besides its constraints.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "frontend/instance/expression.hpp"
#include "runtime/text/decimal.hpp"

namespace becc {

struct ProductLine {
  static constexpr VarId kNoParent = UINT32_MAX;

  /// A feature of a tree, or a variable that a rule defines.
  struct Role {
    VarId variable;
    VarId parent = kNoParent;
    bool is_abstract = false;
    bool is_optional = false;
  };
  struct Amount {
    VarId variable;
    Value value;
    Decimal amount;
  };
  /// Where a table first names a value.
  struct Mention {
    VarId variable;
    Value value;
    uint32_t line;
  };

  std::vector<Role> roles;
  /// The variables that counts and samples range over, if the source names them.
  std::optional<std::vector<VarId>> projection;
  /// By the name of an attribute, or of a column of prices.
  std::map<std::string, std::vector<Amount>> price_lists;
  std::vector<Mention> mentions;
  /// The line of each row of an allowed table, by the table's line.
  std::map<uint32_t, std::vector<uint32_t>> row_lines;
  /// As written, for the lines whose constraints would not tell it.
  std::map<uint32_t, std::string> rule_texts;
  /// Those of a feature tree, which nobody would drop for being redundant.
  std::vector<uint32_t> tree_lines;
};

}  // namespace becc
