#include "frontend/csv/variant_tables.hpp"

#include <algorithm>

#include "frontend/csv/cells.hpp"
#include "frontend/csv/slips.hpp"
#include "frontend/infix/meaning.hpp"
#include "frontend/infix/rules.hpp"
#include "runtime/text/near_match.hpp"

namespace becc {
Bytes VariantReader::open_file(const std::string& file, Bytes bytes) {
  PlainText plain = to_plain_text(std::move(bytes));
  lines_ = all_lines_;
  all_lines_ += static_cast<uint32_t>(std::ranges::count(plain.bytes.view(), '\n')) + 1;
  instance_.files.push_back({file, lines_});
  if (plain.guessed_at != 0) instance_.doubt(lines_ + plain.guessed_at, PlainText::kGuess);
  return std::move(plain.bytes);
}

void VariantReader::add_table(const std::string& file, Bytes text, bool forbids) {
  in_file(file, [&] {
    const Bytes plain = open_file(file, std::move(text));
    add_rows(Sheet::open(plain.view()), forbids);
  });
}

void VariantReader::add_rules(const std::string& file, Bytes text) {
  const Bytes plain = in_file(file, [&] { return open_file(file, std::move(text)); });
  rules_.push_back({std::string(plain.view()), lines_ + 1, false});
}

void VariantReader::add_sheet(const std::string& file, const std::string& name, std::span<const Record> rows,
                              bool forbids) {
  const std::string folded = case_folded(name);
  const std::string kind = folded.substr(0, folded.find_first_not_of("abcdefghijklmnopqrstuvwxyz"));
  if (rows.empty() || kind == "notes") return;
  const std::string place = file + "[" + name + "]";
  lines_ = all_lines_;
  if (__builtin_add_overflow(lines_, rows.back().line, &all_lines_))
    unsupported("the sheets have too many rows");
  instance_.files.push_back({place, lines_});
  in_file(place, [&] {
    if (kind == "rules" || kind == "rule") return add_rule_cells(rows);
    if (kind == "prices") return add_prices(Sheet::of_rows(rows));
    add_rows(Sheet::of_rows(rows), forbids || kind == "forbidden");
  });
}

void VariantReader::add_rows(Sheet sheet, bool forbids) {
  Listing& listing =
      listings_.emplace_back(Listing{scope_of(sheet.header()), lines_ + sheet.header().line, forbids});
  if (const auto doubt = sheet.doubt()) instance_.doubt(lines_ + doubt->line, doubt->text);
  for (Record row; sheet.next(row);) {
    for (size_t column = 0; column < listing.scope.size(); ++column) {
      const std::string_view cell = row.cells[column];
      if (is_a_spreadsheet_error(cell))
        malformed(quote(cell) + sheet.address(column, row) + " is a spreadsheet's error, not a value",
                  row.line);
      listing.cells.push_back(number_of(listing.scope[column], cell, {0, lines_ + row.line, !forbids}));
    }
    listing.row_lines.push_back(lines_ + row.line);
  }
  if (listing.cells.empty() && !forbids) malformed("there are no rows below the header", sheet.header().line);
}

/// They stand in the first column that is not empty. The others are for remarks.
void VariantReader::add_rule_cells(std::span<const Record> rows) {
  size_t column = 0;
  while (std::ranges::all_of(rows, [&](const Record& row) { return row.cells[column].empty(); })) ++column;
  for (const Record& row : rows) {
    if (row.cells[column].empty())
      malformed("this row has no rule in column " + column_letters(column) + ", where the rules stand",
                row.line);
    const std::string folded = case_folded(row.cells[column]);
    if (&row != rows.data() || (folded != "rule" && folded != "rules"))
      rules_.push_back({std::string(row.cells[column]), lines_ + row.line, true});
  }
}

void VariantReader::add_prices(Sheet sheet) {
  const Record& header = sheet.header();
  if (header.cells.size() < 3 || Decimal::of(header.cells[2]))
    malformed("prices need a header, and columns for the variable, the value and the amount", header.line);
  for (Record row; sheet.next(row);) {
    for (size_t column = 2; column < row.cells.size(); ++column) {
      const std::optional<Decimal> amount = Decimal::of(row.cells[column]);
      if (!amount)
        malformed(quote(row.cells[column]) + sheet.address(column, row) + " is no amount", row.line);
      prices_.push_back({std::string(row.cells[0]), std::string(row.cells[1]),
                         std::string(header.cells[column]), *amount, lines_ + row.line});
    }
  }
}

void VariantReader::settle_price(const PriceRow& row) {
  const auto named = instance_.declarations.find(row.variable);
  if (named == instance_.declarations.end())
    infix::refuse_name(instance_, "variable", {.line = row.line, .text = row.variable});
  const VarId id = named->second.cells.front();
  const Variable& variable = instance_.variables[id];
  const std::optional<Value> value =
      variable.symbolic ? instance_.symbols.find(row.value) : as_plain_integer(row.value);
  if (!value || !variable.domain->contains(*value)) {
    NearMatch match(row.value);
    for (const Value code : variable.symbolic ? variable.domain->values() : std::vector<Value>())
      match.consider(instance_.symbols.name_of(code));
    malformed(quote(row.value) + " is no value of " + quote(variable.name) + match.suggestion(), row.line);
  }
  instance_.product_line.price_lists[row.list].push_back({id, *value, row.amount});
}

void VariantReader::settle_tables() {
  std::vector<std::vector<Value>> values;
  values.reserve(named_.size());
  for (VarId variable = 0; variable < named_.size(); ++variable) values.push_back(settle_domain(variable));
  for (Listing& listing : listings_) {
    for (size_t index = 0; index < listing.cells.size(); ++index) {
      Value& cell = listing.cells[index];
      if (cell != kAny<Value>)
        cell = values[listing.scope[index % listing.scope.size()]][static_cast<size_t>(cell)];
    }
    Extension table{
        listing.scope,
        std::make_shared<const Tuples>(Tuples::of(listing.scope.size(), std::exchange(listing.cells, {}))),
        !listing.forbids};
    (listing.forbids ? table.row_lines : instance_.product_line.row_lines[listing.line]) =
        std::move(listing.row_lines);
    instance_.constraints.push_back({std::move(table), listing.line});
  }
}

Instance VariantReader::finish() && try {
  if (listings_.empty()) malformed("there is no variant table");
  settle_tables();
  doubt_slips(instance_);
  read_rules(rules_, instance_);
  for (const PriceRow& row : prices_) settle_price(row);
  return std::move(instance_);
} catch (const InputError& error) {
  instance_.blame(error);
}

std::vector<VarId> VariantReader::scope_of(const Record& header) {
  std::vector<VarId> scope;
  for (const std::string_view name : header.cells) {
    const auto [entry, is_new] = by_folded_name_.try_emplace(case_folded(name), named_.size());
    if (is_new) {
      at_line(header.line, [&] { instance_.declare(std::string(name), nullptr, 0); });
      instance_.variables.back().line = lines_ + header.line;
      named_.emplace_back();
      last_listing_.push_back(SIZE_MAX);
    }
    const Variable& variable = instance_.variables[entry->second];
    if (variable.name != name)
      malformed(quote(name) + " differs only in case from " + quote(variable.name) + " at " +
                    instance_.place_text(variable.line),
                header.line);
    if (std::exchange(last_listing_[entry->second], listings_.size()) == listings_.size())
      malformed("the header names " + quote(name) + " twice", header.line);
    scope.push_back(entry->second);
  }
  return scope;
}

Value VariantReader::number_of(VarId variable, std::string_view cell, Mention mention) {
  if (cell == "*") return kAny<Value>;
  auto& named = named_[variable];
  key_ = cell;
  mention.number = named.size();
  Mention& known = named.try_emplace(key_, mention).first->second;
  known.is_ever_allowed |= mention.is_ever_allowed;
  return static_cast<Value>(known.number);
}

/// A misspelt value is a new one: it joins nothing, and forbids nothing.
void VariantReader::doubt_spellings(VarId id, const std::vector<const std::string*>& texts) {
  const Variable& variable = instance_.variables[id];
  TwinFinder twins(instance_, id);
  for (const std::string* text : texts) {
    const Mention& mention = named_[id].at(*text);
    if (!twins.doubts(*text, mention.first_line) && !mention.is_ever_allowed && listings_.size() > 1) {
      instance_.doubt(mention.first_line,
                      "only forbidden rows give " + quote(variable.name) + " the value " + quote(*text));
    }
  }
}

std::vector<Value> VariantReader::settle_domain(VarId id) {
  Variable& variable = instance_.variables[id];
  std::vector<const std::string*> texts(named_[id].size());
  for (const auto& [text, mention] : named_[id]) texts[mention.number] = &text;
  if (texts.empty())
    instance_.blame(InputError(InputError::Kind::kMalformed,
                               "no row names a value for " + quote(variable.name), variable.line));
  variable.symbolic = !std::ranges::all_of(
      texts, [](const std::string* text) { return as_plain_integer(*text).has_value(); });
  doubt_spellings(id, texts);
  std::vector<Value> values;
  values.reserve(texts.size());
  for (const std::string* text : texts)
    values.push_back(variable.symbolic ? instance_.symbols.intern(*text) : *as_plain_integer(*text));
  for (size_t number = 0; number < texts.size(); ++number) {
    if (const Mention& mention = named_[id].at(*texts[number]); mention.is_ever_allowed)
      instance_.product_line.mentions.push_back({id, values[number], mention.first_line});
  }
  variable.domain = std::make_shared<const ValueSet>(ValueSet::of(values));
  return values;
}

}  // namespace becc
