#include "runtime/file/image.hpp"
#include "runtime/text/decimal.hpp"

namespace becc::rt {

void validate_product_line(const Image& image) {
  const auto is_text = [&](format::Range range) {
    return uint64_t{range.first} + range.count <= image.text.size();
  };
  const auto is_variable = [&](uint32_t number) { return number < image.variables.size(); };
  require(!image.projection || std::ranges::all_of(*image.projection, is_variable),
          "a projection on variables");
  for (const auto [variable, parent, flags] : image.roles)
    require(is_variable(variable) && (parent == kNone || is_variable(parent)), "roles of variables");
  for (const format::StoredPrice& price : image.prices)
    require(is_text(price.list) && is_variable(price.variable) &&
                image.declares(image.variables[price.variable], price.value) &&
                price.places <= Decimal::kMaxDigits,
            "prices of declared values");
  require((image.rule_texts.empty() || image.rule_texts.size() == image.rules.size()) &&
              std::ranges::all_of(image.rule_texts, is_text),
          "a text for each rule");
  // The cells are checked when they are used, since some belong to the file in RLAX.
  for (const auto [rule, line, cells] : image.probes.value_or(std::span<const format::Probe>()))
    require(rule < image.rules.size() && uint64_t{cells.first} + cells.count <= image.cells.size(),
            "probes of rules, inside CELL");
}

}  // namespace becc::rt
