#include "backend/xcsp3/spelling.hpp"

#include <algorithm>

#include "frontend/text/cursor.hpp"

namespace becc::xcsp3 {
namespace {

bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }
bool continues_id(char c) { return is_letter(c) || is_digit(c) || c == '_'; }

/// XCSP3 reserves its operators, those on sets and reals too.
bool is_reserved(const std::string& text) {
  constexpr std::string_view kOthers =
      " card union inter diff sdiff hull djoint subset subseq supseq supset convex PI E fdiv fmod sqrt nroot"
      " exp ln log sin cos tan asin acos atan sinh cosh tanh others ";
  return find_operator(text) != nullptr || kOthers.find(" " + text + " ") != std::string_view::npos;
}

std::string as_id(std::string text) {
  std::ranges::replace_if(text, std::not_fn(continues_id), '_');
  return is_letter(text.front()) && !is_reserved(text) ? text : "v" + text;
}

/// Numbers and words with a few harmless signs stay as they are.
bool can_stay_a_symbol(const std::string& text) {
  const auto is_harmless = [](char c) { return continues_id(c) || c == '-' || c == '.' || c == '&'; };
  return std::ranges::all_of(text, is_harmless) && text.find("..") == std::string::npos && !is_reserved(text);
}

}  // namespace

std::string escaped(std::string_view text) {
  std::string safe;
  for (const char c : text) {
    safe += c == '<'   ? "&lt;"
            : c == '>' ? "&gt;"
            : c == '&' ? "&amp;"
            : c == '"' ? "&quot;"
                       : std::string(1, c);
  }
  return safe;
}

Spelling::Spelling(Instance& instance) : instance_(instance), ids_(instance.variables.size()) {
  name_variables();
  name_symbols();
}

std::string Spelling::unused(const std::string& wanted) {
  std::string id = wanted;
  for (size_t number = taken_.size(); !taken_.insert(id).second; ++number)
    id = wanted + "_" + std::to_string(number);
  return id;
}

/// The names that can stay go first, so that no other takes their place.
void Spelling::name_variables() {
  for (const bool stays : {true, false}) {
    for (const auto& [name, declared] : instance_.declarations) {
      if ((as_id(name) == name) != stays) continue;
      const std::string id = unused(as_id(name));
      if (!declared.dimensions.empty()) arrays_[declared.cells.front()] = name;
      for (const VarId cell : declared.cells)
        ids_[cell] = id + instance_.variables[cell].name.substr(name.size());
    }
  }
  for (size_t variable = 0; variable < ids_.size(); ++variable) {
    if (ids_[variable].empty()) ids_[variable] = unused("aux" + std::to_string(variable));
  }
}

void Spelling::name_symbols() {
  const std::vector<std::string>& names = instance_.symbols.names();
  symbols_.resize(names.size());
  for (size_t number = 0; number < names.size(); ++number) {
    if (can_stay_a_symbol(names[number]) && taken_.insert(names[number]).second)
      symbols_[number] = escaped(names[number]);
  }
  for (size_t number = 0; number < names.size(); ++number) {
    if (symbols_[number].empty()) symbols_[number] = unused(as_id(names[number]));
  }
}

Expr Spelling::as_variable(const Expr& term, bool symbolic) {
  if (term.is_variable()) return term;
  const auto [entry, is_new] = by_text_.try_emplace(this->term(term, symbolic), ids_.size());
  if (is_new) {
    instance_.variables[instance_.add_auxiliary(instance_.values_of(term), 0)].symbolic = symbolic;
    ids_.push_back(unused("aux" + std::to_string(ids_.size())));
    definitions_.push_back(call(Op::kEq, Expr::variable(entry->second), term));
  }
  return Expr::variable(entry->second);
}

bool Spelling::is_symbolic(const Expr& term) const {
  if (term.is_variable()) return instance_.variables[term.id()].symbolic;
  if (term.op == Op::kIf) return is_symbolic(term.operands[1]) || is_symbolic(term.operands[2]);
  return term.op == Op::kSet && is_symbolic(term.operands);
}

bool Spelling::is_symbolic(const Terms& terms) const {
  return std::ranges::any_of(terms, [&](const Expr& term) { return is_symbolic(term); });
}

std::string Spelling::value(Value value, bool symbolic) const {
  if (value == kAny<Value>) return "*";
  return symbolic && instance_.symbols.has_code(value)
             ? symbols_[static_cast<size_t>(value - Symbols::kFirst)]
             : std::to_string(value);
}

std::string Spelling::values(const ValueSet& set, bool symbolic) const {
  if (!symbolic) return set.text();
  const ValueSet codes = ValueSet::range(Symbols::kFirst, Symbols::kFirst + std::ssize(symbols_) - 1);
  std::string text;
  for (const Value code : set.intersect(codes).values())
    text += (text.empty() ? "" : " ") + value(code, true);
  return text;
}

/// XCSP3 has no interval within a set. A long one is written all the same, and becc reads that.
std::string Spelling::members(const Expr& set, bool symbolic) const {
  constexpr uint64_t kMaxListed = 1 << 16;
  const ValueSet all = set.constant_members().value_or(ValueSet());
  std::string text;
  if (symbolic || all.size() > kMaxListed) {
    text = values(all, symbolic);
    std::ranges::replace(text, ' ', ',');
    return text;
  }
  for (const Value member : all.values()) text += (text.empty() ? "" : ",") + std::to_string(member);
  return text;
}

std::string Spelling::set(const Expr& set, bool symbolic) const {
  const std::optional<ValueSet> all = set.constant_members();
  if (!all) return term(set, symbolic);
  if (symbolic || all->intervals().size() != 1) return "{" + members(set, symbolic) + "}";
  return std::to_string(all->min()) + ".." + std::to_string(all->max());
}

std::string Spelling::term(const Expr& term, bool symbolic) const {
  if (term.is_constant()) return value(term.value, symbolic);
  if (term.is_variable()) return ids_[*mentioned_.insert(term.id()).first];
  if (term.op == Op::kRange) return "set(" + members(term, symbolic) + ")";
  if (term.op == Op::kSet && term.constant_members()) return "set(" + members(term, symbolic) + ")";
  const Terms& operands = term.operands;
  if (operands.size() == 1 && term.op >= Op::kAdd && term.op <= Op::kMax) return this->term(operands[0]);
  if (term.op >= Op::kLt && term.op <= Op::kGt && is_symbolic(operands[0]) && operands[0].is_variable() &&
      operands[1].is_constant()) {
    // The value of a decimal is looked up by the order of its codes, which the file does not keep.
    std::vector<Value> codes = instance_.variables[operands[0].id()].domain->values();
    std::erase_if(codes, [&](Value code) { return !compare(term.op, code, operands[1].value); });
    return this->term(is_in(operands[0], ValueSet::of(std::move(codes))));
  }
  const bool compares_symbols = is_comparison(term.op) && is_symbolic(operands);
  std::string text = std::string(name_of(term.op)) + "(";
  for (const Expr& operand : operands) {
    const bool is_first = &operand == operands.data();
    const bool inherits = term.op == Op::kSet || (term.op == Op::kIf && !is_first);
    text += (is_first ? "" : ",") + this->term(operand, compares_symbols || (symbolic && inherits));
  }
  return text + ")";
}

std::string Spelling::declaration(const std::string& id, const std::string& name, VarId first,
                                  const std::vector<size_t>& dimensions) const {
  const Variable& variable = instance_.variables[first];
  const std::string tag = dimensions.empty() ? "var" : "array";
  std::string note = id == name || variable.auxiliary ? "" : escaped(name);
  for (const Value code : variable.symbolic ? variable.domain->values() : std::vector<Value>()) {
    if (const std::string own = escaped(instance_.symbols.name_of(code)); own != value(code, true))
      note += (note.empty() ? "" : "; ") + value(code, true) + " is " + own;
  }
  std::string text = "    <" + tag + " id=\"" + id + "\"";
  for (size_t axis = 0; axis < dimensions.size(); ++axis) {
    text += (axis == 0 ? " size=\"[" : "[") + std::to_string(dimensions[axis]) +
            (axis + 1 == dimensions.size() ? "]\"" : "]");
  }
  if (variable.symbolic) text += " type=\"symbolic\"";
  if (!note.empty()) text += " note=\"" + note + "\"";
  return text + "> " + values(*variable.domain, variable.symbolic) + " </" + tag + ">\n";
}

std::string Spelling::declarations() const {
  std::string text;
  for (VarId variable = 0; variable < ids_.size();) {
    if (const auto array = arrays_.find(variable); array != arrays_.end()) {
      const Declaration& declared = instance_.declarations.at(array->second);
      const std::string id = ids_[variable].substr(0, ids_[variable].find('['));
      text += declaration(id, array->second, variable, declared.dimensions);
      variable += static_cast<VarId>(declared.cells.size());
    } else {
      text += declaration(ids_[variable], instance_.variables[variable].name, variable, {});
      ++variable;
    }
  }
  return text;
}

}  // namespace becc::xcsp3
