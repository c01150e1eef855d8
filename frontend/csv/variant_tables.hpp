// Spreadsheets of allowed and forbidden combinations, with the rules and prices beside them.
#pragma once

#include <unordered_map>

#include "frontend/csv/sheet.hpp"
#include "frontend/infix/rules.hpp"
#include "frontend/instance/instance.hpp"

namespace becc {

/// Takes the files or sheets one by one. Errors name their file.
class VariantReader {
 public:
  /// The text is not yet decoded.
  void add_table(const std::string& file, Bytes text, bool forbids);
  void add_rules(const std::string& file, Bytes text);
  /// A workbook's sheet, whose name says what it holds.
  void add_sheet(const std::string& file, const std::string& name, std::span<const Record> rows,
                 bool forbids);
  Instance finish() &&;

 private:
  /// A table whose cells are still numbered per variable, in order of first mention.
  struct Listing {
    std::vector<VarId> scope;
    uint32_t line;
    bool forbids;
    std::vector<Value> cells = {};
    std::vector<uint32_t> row_lines = {};
  };
  /// Of a text among a variable's values.
  struct Mention {
    size_t number;
    uint32_t first_line;
    bool is_ever_allowed;
  };
  struct PriceRow {
    std::string variable;
    std::string value;
    std::string list;
    Decimal amount;
    uint32_t line;
  };

  Bytes open_file(const std::string& file, Bytes bytes);
  void add_rows(Sheet sheet, bool forbids);
  void add_rule_cells(std::span<const Record> rows);
  void add_prices(Sheet sheet);
  std::vector<VarId> scope_of(const Record& header);
  Value number_of(VarId variable, std::string_view cell, Mention mention);
  void doubt_spellings(VarId id, const std::vector<const std::string*>& texts);
  /// Returns the value for each number.
  std::vector<Value> settle_domain(VarId id);
  void settle_tables();
  void settle_price(const PriceRow& row);

  Instance instance_;
  uint32_t lines_ = 0;      // before the file that is being read
  uint32_t all_lines_ = 0;  // with it
  std::unordered_map<std::string, VarId> by_folded_name_;
  std::vector<std::unordered_map<std::string, Mention>> named_;  // per variable
  std::vector<size_t> last_listing_;                             // per variable
  std::vector<Listing> listings_;
  std::vector<RuleText> rules_;  // these and the prices wait until all the variables are known
  std::vector<PriceRow> prices_;
  std::string key_;  // reused, to spare an allocation per cell
};

}  // namespace becc
