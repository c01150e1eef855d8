#include "frontend/csv/variant_tables.hpp"

#include <algorithm>
#include <unordered_map>

#include "frontend/csv/sheet.hpp"
#include "frontend/text/error.hpp"
#include "frontend/text/limits.hpp"
#include "frontend/text/unicode.hpp"

namespace becc {
namespace {

/// The same for texts that differ only in case, in blanks, or in a final point or fraction of zero.
std::string outline_of(std::string_view text) {
  for (const std::string_view zero : {".0", ",0", ".00", ",00", "."}) {
    if (text.ends_with(zero)) text.remove_suffix(zero.size());
  }
  std::string outline = case_folded(text);
  std::erase(outline, ' ');
  return outline;
}

class VariantReader {
 public:
  void add(SourceFile file) {
    const auto [text, guessed_at] = to_plain_text(std::move(file.bytes));
    if (guessed_at != 0) instance_.doubt(lines_ + guessed_at, PlainText::kGuess);
    instance_.files.push_back({file.name, lines_});
    Sheet sheet = Sheet::open(text.view());
    Listing& listing =
        listings_.emplace_back(Listing{scope_of(sheet.header()), lines_ + sheet.header().line, file.forbids});
    if (const auto doubt = sheet.doubt()) instance_.doubt(lines_ + doubt->line, doubt->text);
    for (Record row; sheet.next(row);) {
      for (size_t column = 0; column < listing.scope.size(); ++column)
        listing.cells.push_back(
            number_of(listing.scope[column], row.cells[column], {0, lines_ + row.line, !file.forbids}));
      if (file.forbids) listing.row_lines.push_back(lines_ + row.line);
    }
    if (listing.cells.empty() && !file.forbids)
      malformed("there are no rows below the header", sheet.header().line);
    lines_ += static_cast<uint32_t>(std::ranges::count(text.view(), '\n')) + 1;
  }

  Instance finish() && {
    std::vector<std::vector<Value>> values;
    values.reserve(named_.size());
    for (VarId variable = 0; variable < named_.size(); ++variable) values.push_back(settle_domain(variable));
    for (Listing& listing : listings_) {
      for (size_t index = 0; index < listing.cells.size(); ++index) {
        Value& cell = listing.cells[index];
        if (cell != kAny<Value>)
          cell = values[listing.scope[index % listing.scope.size()]][static_cast<size_t>(cell)];
      }
      auto tuples =
          std::make_shared<const Tuples>(Tuples::of(listing.scope.size(), std::exchange(listing.cells, {})));
      instance_.constraints.push_back(
          {Extension{listing.scope, std::move(tuples), !listing.forbids, std::move(listing.row_lines)},
           listing.line});
    }
    return std::move(instance_);
  }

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

  std::vector<VarId> scope_of(const Record& header) {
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

  Value number_of(VarId variable, std::string_view cell, Mention mention) {
    if (cell == "*") return kAny<Value>;
    auto& named = named_[variable];
    key_ = cell;
    mention.number = named.size();
    Mention& known = named.try_emplace(key_, mention).first->second;
    known.is_ever_allowed |= mention.is_ever_allowed;
    return static_cast<Value>(known.number);
  }

  /// A misspelt value is a new one: it joins nothing, and forbids nothing.
  void doubt_spellings(VarId id, const std::vector<const std::string*>& texts) {
    const Variable& variable = instance_.variables[id];
    std::unordered_map<std::string, const std::string*> by_outline;
    for (const std::string* text : texts) {
      const Mention& mention = named_[id].at(*text);
      const std::string* const twin =
          variable.symbolic ? by_outline.try_emplace(outline_of(*text), text).first->second : text;
      if (twin != text) {
        instance_.doubt(mention.first_line,
                        quote(*text) + " and " + quote(*twin) + " are two values of " + quote(variable.name));
      } else if (!mention.is_ever_allowed && listings_.size() > 1) {
        instance_.doubt(mention.first_line,
                        "only forbidden rows give " + quote(variable.name) + " the value " + quote(*text));
      }
    }
  }

  /// Returns the value for each number.
  std::vector<Value> settle_domain(VarId id) {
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
    variable.domain = std::make_shared<const ValueSet>(ValueSet::of(values));
    return values;
  }

  Instance instance_;
  uint32_t lines_ = 0;  // in the files so far
  std::unordered_map<std::string, VarId> by_folded_name_;
  std::vector<std::unordered_map<std::string, Mention>> named_;  // per variable
  std::vector<size_t> last_listing_;                             // per variable
  std::vector<Listing> listings_;
  std::string key_;  // reused, to spare an allocation per cell
};

}  // namespace

Instance read_variant_tables(std::vector<SourceFile> files) {
  VariantReader reader;
  for (SourceFile& file : files) in_file(std::string(file.name), [&] { reader.add(std::move(file)); });
  return std::move(reader).finish();
}

}  // namespace becc
