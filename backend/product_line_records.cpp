#include "backend/product_line_records.hpp"

#include "backend/primitive_records.hpp"

namespace becc {

static_assert(ProductLine::kNoParent == format::kNone);

ProductLineRecords::ProductLineRecords(const Instance& instance, const std::optional<CompiledRules>& rules,
                                       const AddText& add_text)
    : source_(instance.product_line) {
  for (const auto& [variable, parent, is_abstract, is_optional] : source_.roles)
    roles_.push_back(
        {variable, parent,
         (is_abstract ? format::Role::kAbstract : 0) | (is_optional ? format::Role::kOptional : 0)});
  for (const auto& [name, amounts] : source_.price_lists) {
    const format::Range list = add_text(name);
    for (const auto& [variable, value, amount] : amounts)
      prices_.push_back({list, variable, amount.places, value, amount.digits});
  }
  if (!rules) return;
  for (const std::string& text : rules->texts) rule_texts_.push_back(add_text(text));
  if (!rules->probes) return;
  probes_.emplace();
  for (const auto& [rule, line, cells] : *rules->probes) {
    for (const auto& [variable, value] : cells) cells_.push_back({variable, 0, value});
    probes_->push_back({static_cast<uint32_t>(rule), line == 0 ? 0 : instance.place_of(line).line,
                        range_from(cells_.size() - cells.size(), cells_.size())});
  }
}

void ProductLineRecords::append_sections(std::vector<SectionData>& sections) const {
  using enum format::Tag;
  constexpr uint32_t kOptional = format::Section::kOptional;
  // A release that ignored this one would count something else.
  if (source_.projection) sections.push_back(section(kProjection, *source_.projection));
  if (!roles_.empty()) sections.push_back(section(kRoles, roles_, kOptional));
  if (!prices_.empty()) sections.push_back(section(kPrices, prices_, kOptional));
  if (!rule_texts_.empty()) sections.push_back(section(kRuleTexts, rule_texts_, kOptional));
  if (probes_)
    sections.insert(sections.end(),
                    {section(kProbes, *probes_, kOptional), section(kCells, cells_, kOptional)});
}

}  // namespace becc
