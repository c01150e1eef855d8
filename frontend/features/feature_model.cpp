#include "frontend/features/feature_model.hpp"

#include "frontend/features/typed_values.hpp"
#include "frontend/infix/meaning.hpp"
#include "frontend/text/limits.hpp"

namespace becc::features {
namespace {

using infix::Fraction;
using infix::Operand;
using infix::Phrase;

Value characters_in(std::string_view text) {
  return std::ranges::count_if(text, [](char byte) { return static_cast<unsigned char>(byte) >> 6 != 2; });
}

/// An attribute or value is 0 while its feature is not selected.
class FormulaReader {
 public:
  FormulaReader(const Tree& tree, Instance& instance)
      : tree_(tree),
        instance_(instance),
        meaning_(instance, [this](const Phrase& name) { return look_up(name); }) {}

  /// Once for each choice of the clones that it names. The first clones stand in while there are none.
  void read(const Formula& formula, std::vector<StatedFormula>& stated) {
    prefix_ = formula.prefix;
    clones_.clear();
    do {
      guards_.clear();
      guards_.push_back(meaning_.truth(formula.phrase));
      stated.push_back({joined(Op::kOr, std::move(guards_), 1), formula.line});
    } while (choose_next_clones());
  }

 private:
  bool choose_next_clones() {
    for (auto& [feature, number] : clones_) {
      if (number++ == feature->clones.most) {
        number = 1;
        continue;
      }
      if (++copies_ > limits::kFormulaCopies)
        unsupported("the clones need over " + std::to_string(limits::kFormulaCopies) + " copies of formulas");
      return true;
    }
    return false;
  }

  [[nodiscard]] VarId variable_named(const std::string& name) const {
    return instance_.declarations.at(name).cells.front();
  }

  /// What ends the names of the chosen clones of those features.
  std::string suffix_for(std::span<const Feature* const> cloned) {
    std::string suffix;
    for (const Feature* feature : cloned) {
      auto chosen = std::ranges::find(clones_, feature, &Clone::first);
      if (chosen == clones_.end()) chosen = clones_.emplace(chosen, feature, 1);
      suffix += "#" + std::to_string(chosen->second);
      if (chosen->second > 1)
        guards_.push_back(call(Op::kNot, Expr::variable(variable_named(feature->name + suffix))));
    }
    return suffix;
  }

  const Occurrence& occurrence_of(const Feature& feature) {
    return tree_.occurrences()[tree_.position_of(
        variable_named(feature.name + suffix_for(tree_.cloned_above(feature))))];
  }

  Operand look_up(const Phrase& name) {
    if (name.kind == Phrase::Kind::kFunction)
      return {.number = name.text == "len" ? length(name) : aggregate(name)};
    const std::optional<Decimal> number =
        name.kind == Phrase::Kind::kWord ? Decimal::of(name.text) : std::nullopt;
    const std::string full = prefix_ + name.text;
    if (const Feature* const feature = tree_.find(full)) {
      Operand readings = of_feature(*feature);
      if (number) readings.number = Fraction::of(*number);
      return readings;
    }
    if (number) return {.number = Fraction::of(*number)};
    if (name.kind == Phrase::Kind::kWord && (name.text == "true" || name.text == "false"))
      return {.truth = constant(name.text == "true" ? 1 : 0)};
    for (size_t dot = full.rfind('.'); dot != std::string::npos && dot > 0; dot = full.rfind('.', dot - 1)) {
      if (const Feature* const feature = tree_.find(std::string_view(full).substr(0, dot)))
        return of_attribute(*feature, full.substr(dot + 1), name.line);
    }
    infix::refuse_name(instance_, "feature", name);
  }

  /// A feature with clones is selected if any is, but each has its own value.
  Operand of_feature(const Feature& feature) {
    std::vector<const Feature*> cloned = tree_.cloned_above(feature);
    if (feature.type == Feature::Type::kBoolean) {
      if (feature.has_clones()) cloned.pop_back();
      const Expr selected = Expr::variable(variable_named(feature.name + suffix_for(cloned)));
      return {.truth = selected, .number = Fraction{selected}};
    }
    const Occurrence& own = occurrence_of(feature);
    if (feature.type == Feature::Type::kString)
      return {.truth = Expr::variable(own.selected), .choice = own.value};
    return {.truth = Expr::variable(own.selected), .number = Fraction{Expr::variable(own.value)}};
  }

  Operand of_attribute(const Feature& feature, const std::string& key, uint32_t line) {
    const Attribute* const attribute = feature.attribute(key);
    if (attribute == nullptr) malformed(quote(feature.name) + " has no attribute " + quote(key), line);
    if (!attribute->number) return {.text = attribute->text};
    return {.number = product_of(Fraction::of(*attribute->number),
                                 {Expr::variable(occurrence_of(feature).selected)})};
  }

  Fraction length(const Phrase& function) {
    const Phrase& name = function.parts[0];
    const Operand text =
        function.parts.size() == 1 && name.kind <= Phrase::Kind::kQuoted ? look_up(name) : Operand();
    if (text.text) return {constant(characters_in(*text.text))};
    if (!text.choice) malformed("len takes a string feature or attribute", function.line);
    std::vector<std::pair<Value, Value>> lengths;
    for (Value code = Symbols::kFirst; const std::string& each : instance_.symbols.names())
      lengths.emplace_back(code++, each == kNoText ? 0 : characters_in(each));
    return {infix::looked_up(*text.choice, lengths)};
  }

  /// Over the selected features that have the attribute: all, or those from a named feature down. The two
  /// names come in either order, as the grammar and its examples differ.
  Fraction aggregate(const Phrase& function) {
    if (function.text != "sum" && function.text != "avg")
      malformed("there is no function " + quote(function.text), function.line);
    const std::vector<Phrase>& names = function.parts;
    if (names.size() > 2 ||
        std::ranges::any_of(names, [](const Phrase& each) { return each.kind > Phrase::Kind::kQuoted; }))
      malformed(function.text + " takes an attribute, and perhaps a feature", function.line);
    std::span<const Occurrence> scope = tree_.occurrences();
    std::string key = names[0].text;
    if (names.size() == 2) {
      const size_t top = tree_.find(prefix_ + names[1].text) != nullptr ? 1 : 0;
      const Feature* const feature = tree_.find(prefix_ + names[top].text);
      if (feature == nullptr) infix::refuse_name(instance_, "feature", names[1]);
      const Occurrence& first = occurrence_of(*feature);
      scope = scope.first(first.end).subspan(tree_.position_of(first.selected));
      key = names[1 - top].text;
    }
    std::vector<Fraction> amounts;
    Terms selected;
    for (const Occurrence& each : scope) {
      const Attribute* const attribute =
          each.feature->name.starts_with(prefix_) ? each.feature->attribute(key) : nullptr;
      const bool has_amount = attribute != nullptr && attribute->number;
      if (attribute != nullptr && !has_amount)
        malformed(quote(each.feature->name + "." + key) + " is no number", function.line);
      if (!has_amount &&
          (each.feature->type != Feature::Type::kInteger || each.feature->name != prefix_ + key))
        continue;
      selected.push_back(Expr::variable(each.selected));
      amounts.push_back(has_amount ? product_of(Fraction::of(*attribute->number), {selected.back()})
                                   : Fraction{Expr::variable(each.value)});
    }
    if (amounts.empty()) malformed("no feature here has the attribute " + quote(key), function.line);
    if (function.text == "sum") return total_of(amounts);
    return quotient_of(total_of(amounts),
                       {call(Op::kMax, joined(Op::kAdd, std::move(selected), 0), constant(1))});
  }

  using Clone = std::pair<const Feature*, size_t>;

  const Tree& tree_;
  Instance& instance_;
  infix::Meaning meaning_;
  std::string prefix_;
  std::vector<Clone> clones_;
  Terms guards_;  // each says that a chosen clone is absent
  size_t copies_ = 0;
};

void intern_text(const std::string& text, uint32_t line, Instance& instance) {
  if (text == kNoText || text.empty())
    unsupported(quote(text) + " cannot be the text of a string feature", line);
  instance.symbols.intern(text);
}

void intern_strings(const Phrase& phrase, Instance& instance) {
  if (phrase.kind == Phrase::Kind::kString) intern_text(phrase.text, phrase.line, instance);
  for (const Phrase& part : phrase.parts) intern_strings(part, instance);
}

/// A string feature can only equal a text that the model spells out.
void intern_texts(const FeatureModel& model, const Tree& tree, Instance& instance) {
  if (std::ranges::none_of(instance.variables, &Variable::symbolic)) return;
  instance.symbols.intern(kNoText);
  for (const Formula& formula : model.formulas) intern_strings(formula.phrase, instance);
  for (const Occurrence& each : tree.occurrences()) {
    for (const Attribute& attribute : each.feature->attributes) {
      if (attribute.text && !attribute.text->empty())
        intern_text(*attribute.text, each.feature->line, instance);
    }
  }
}

}  // namespace

void add_feature_model(const FeatureModel& model, Instance& instance) {
  const Tree tree(model.root, instance);
  open_typed_domains(tree, instance);
  intern_texts(model, tree, instance);
  FormulaReader reader(tree, instance);
  std::vector<StatedFormula> stated;
  for (const Formula& formula : model.formulas) at_line(formula.line, [&] { reader.read(formula, stated); });
  settle_typed_domains(tree, stated, instance);
  for (const auto& [truth, line] : stated) infix::add_formula(truth, line, instance);
}

}  // namespace becc::features
